"""Reads the event streams that bgpd-rcn writes."""
