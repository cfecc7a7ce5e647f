"""Measures networks of real bgpd processes."""
