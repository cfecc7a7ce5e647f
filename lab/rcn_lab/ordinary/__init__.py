"""Networks that people run, ordinary events on them, and the harm that those do."""
