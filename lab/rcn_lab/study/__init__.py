"""One event on one topology, with and without our mechanisms, simulated or on real daemons."""
