"""BGP messages, read and written."""
