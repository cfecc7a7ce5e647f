"""Serves the counters of bgpd-rcn to Prometheus."""
