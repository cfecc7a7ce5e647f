"""Networks of real daemons."""
