// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads the running YANG configuration, of which there is no other copy. */
#pragma once

#include "frr/bgpd_headers.h"

#include "core/c_assertions.h"
#include "core/c_notices.h"
#include "core/c_overload.h"
#include "core/c_receive.h"
#include "core/c_send.h"
#include "stream/c_stream.h"

#define RCN_XPATH	   "/bgpd-rcn:rcn"
#define RCN_XPATH_INSTANCE RCN_XPATH "/instance"

/* A neighbour's switches. */
#define RCN_LEAF_ENABLED	     "enabled"
#define RCN_LEAF_NOTICES	     "notices"
#define RCN_LEAF_FAILURE_WITHDRAWALS "failure-withdrawals"

struct rcn_config {
	bool has_neighbors;
	bool watch_only;
	uint16_t hold_time;
	uint32_t cause_limit;
	uint8_t capability_code;
	uint8_t attribute_type;
	struct rcn_notice_settings notices;
	struct rcn_assertion_settings assertions;
	bool ghost_flushing;
	struct rcn_batch_settings batching;
	struct rcn_mrai_settings mrai;
	uint16_t event_limit;
	uint32_t history_limit;
	struct rcn_stream_settings stream;
};

static inline bool rcn_mrai_is_adaptive(const struct rcn_config *config)
{
	return config->mrai.dynamic || config->mrai.by_degree;
}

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
