// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the running YANG configuration, of which there is no other copy. */
#pragma once

#include "frr/base/bgpd_headers.h"

#include "capi/values.h"

#define RCN_MODEL	   "bgpd-rcn"
#define RCN_XPATH	   "/" RCN_MODEL ":rcn"
#define RCN_XPATH_INSTANCE RCN_XPATH "/instance"

/* A neighbour's switches. */
#define RCN_LEAF_ENABLED	     "enabled"
#define RCN_LEAF_NOTICES	     "notices"
#define RCN_LEAF_FAILURE_WITHDRAWALS "failure-withdrawals"

/* Set by "-M rcn:all-neighbors". */
extern bool rcn_all_neighbors;

/* The key of an instance in the model. */
const char *rcn_instance_name(const struct bgp *bgp);
struct bgp *rcn_bgp_named(const char *name);

/* Each is NULL if there is none. A NULL key is for a node that is no list. */
struct lyd_node *rcn_node_among(struct lyd_node *first, const char *name, const char *key);
struct lyd_node *rcn_instance_in(const struct nb_config *config, const struct bgp *bgp);
struct lyd_node *rcn_neighbor_in(const struct nb_config *config, const struct peer *peer);

/* A NULL instance has no node, and the defaults. */
const struct lyd_node *rcn_config_node(const struct bgp *bgp);
struct rcn_config rcn_config_read(const struct bgp *bgp);
/* The two members that neighbours' lines decide, at less cost. */
bool rcn_config_has_neighbors(const struct bgp *bgp);
bool rcn_config_has_notices(const struct bgp *bgp);

/* The key of a neighbour or peer group in the model. */
const char *rcn_neighbor_name(const struct peer *peer);
bool rcn_is_configured_neighbor(const struct bgp *bgp, const char *name);
/* By a line of its own, not counting its peer group. */
bool rcn_config_names(const struct peer *peer, const char *leaf);
bool rcn_config_has(const struct peer *peer, const char *leaf);
bool rcn_config_enables(const struct peer *peer);
bool rcn_config_wants_notices(const struct peer *peer);

/* The path of the instance, or of its neighbour if not NULL. False if a name cannot be quoted. */
bool rcn_config_xpath(char xpath[XPATH_MAXLEN], const struct bgp *bgp, const struct peer *peer);
