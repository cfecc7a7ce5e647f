"""Topologies as users name or save them.

Each becomes a graph of routers numbered from 0, whose edges are BGP sessions.

A node has a `name`, and may have:
  asn          and `is_made_up`, if the file gave none
  prefixes     what it originates
  is_foreign   it does not run FRR, and so none of our mechanisms
  multipath    a Multipath
  mrai         in seconds, toward other ASes
An edge may have:
  lanes        how many parallel links it is, if more than one
  routed       it is on no cable of its own, but rides an IGP
  clients      the ends that are the other's route-reflector clients
  provider     one of its ends; the graph then `has_relationships`
The graph has its `format`, and may have `notes` for the user, and the names `skipped` by reason.
"""
