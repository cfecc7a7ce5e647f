// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/settings.h"

bool rcn_all_neighbors;

const char *rcn_instance_name(const struct bgp *bgp)
{
	return bgp->name ? bgp->name : VRF_DEFAULT_NAME;
}

struct bgp *rcn_bgp_named(const char *name)
{
	return strmatch(name, VRF_DEFAULT_NAME) ? bgp_get_default() : bgp_lookup_by_name(name);
}

/* Without XPath, which is slow and needs names quoted. The key is an entry's first child. */
struct lyd_node *rcn_node_among(struct lyd_node *first, const char *name, const char *key)
{
	for (struct lyd_node *node = first; node; node = node->next)
		if ((!key || (node->schema->nodetype == LYS_LIST &&
			      strmatch(lyd_get_value(lyd_child(node)), key))) &&
		    strmatch(node->schema->name, name))
			return node;
	return NULL;
}

struct lyd_node *rcn_instance_in(const struct nb_config *config, const struct bgp *bgp)
{
	struct lyd_node *top = rcn_node_among(lyd_first_sibling(config->dnode), "rcn", NULL);

	return rcn_node_among(lyd_child(top), "instance", rcn_instance_name(bgp));
}

struct lyd_node *rcn_neighbor_in(const struct nb_config *config, const struct peer *peer)
{
	return rcn_node_among(lyd_child(rcn_instance_in(config, peer->bgp)), "neighbor",
			      rcn_neighbor_name(peer));
}

const struct lyd_node *rcn_config_node(const struct bgp *bgp)
{
	return bgp ? rcn_instance_in(running_config, bgp) : NULL;
}

static bool has_switch(const struct lyd_node *neighbor, const char *leaf)
{
	const struct lyd_node *node = rcn_node_among(lyd_child(neighbor), leaf, NULL);

	return node && ((const struct lyd_node_term *)node)->value.boolean;
}

#define SETTING(type, node, leaf)                                                                 \
	((node) ? yang_dnode_get_##type(node, leaf)                                               \
		: yang_get_default_##type(RCN_XPATH_INSTANCE "/" leaf))

static bool any_neighbor_has(const struct lyd_node *instance, const char *leaf)
{
	for (const struct lyd_node *node = lyd_child(instance); node; node = node->next)
		if (node->schema->nodetype == LYS_LIST && has_switch(node, leaf))
			return true;
	return false;
}

bool rcn_config_has_notices(const struct bgp *bgp)
{
	return any_neighbor_has(rcn_config_node(bgp), RCN_LEAF_NOTICES);
}

bool rcn_config_has_neighbors(const struct bgp *bgp)
{
	return rcn_all_neighbors || any_neighbor_has(rcn_config_node(bgp), RCN_LEAF_ENABLED) ||
	       rcn_config_has_notices(bgp);
}

static struct rcn_notice_settings notice_settings(const struct lyd_node *node)
{
	return (struct rcn_notice_settings){
		.enabled = any_neighbor_has(node, RCN_LEAF_NOTICES),
		.rate = SETTING(uint16, node, "notices/rate"),
		.limit = SETTING(uint16, node, "notices/limit"),
		.probe_timeout_msec = SETTING(uint16, node, "notices/probe-timeout"),
		.hop_limit = SETTING(uint8, node, "notices/hop-limit"),
	};
}

static struct rcn_assertion_settings assertion_settings(const struct lyd_node *node)
{
	bool watch_only = SETTING(bool, node, "assertions/watch-only");

	return (struct rcn_assertion_settings){
		.enabled = watch_only || SETTING(bool, node, "assertions/enabled"),
		.watch_only = watch_only,
		.hold_seconds = SETTING(uint16, node, "assertions/hold-time"),
		.limit = SETTING(uint32, node, "assertions/limit"),
	};
}

static struct rcn_batch_settings batching_settings(const struct lyd_node *node)
{
	return (struct rcn_batch_settings){
		.enabled = SETTING(bool, node, "batching/enabled"),
		.limit = SETTING(uint32, node, "batching/limit"),
		.max_wait_msec = SETTING(uint16, node, "batching/max-wait"),
	};
}

static struct rcn_mrai_settings mrai_settings(const struct lyd_node *node)
{
	return (struct rcn_mrai_settings){
		.dynamic = SETTING(bool, node, "mrai/dynamic/enabled"),
		.levels[0] = SETTING(uint16, node, "mrai/dynamic/levels/low"),
		.levels[1] = SETTING(uint16, node, "mrai/dynamic/levels/medium"),
		.levels[2] = SETTING(uint16, node, "mrai/dynamic/levels/high"),
		.down_below = SETTING(uint16, node, "mrai/dynamic/thresholds/down"),
		.up_above = SETTING(uint16, node, "mrai/dynamic/thresholds/up"),
		.by_degree = SETTING(bool, node, "mrai/degree/enabled"),
		.degree_threshold = SETTING(uint16, node, "mrai/degree/threshold"),
		.low_degree_interval = SETTING(uint16, node, "mrai/degree/intervals/low"),
		.high_degree_interval = SETTING(uint16, node, "mrai/degree/intervals/high"),
	};
}

static struct rcn_stream_settings stream_settings(const struct lyd_node *node)
{
	static const char *const targets[] = {
		[RCN_TO_FILE] = "stream/file",
		[RCN_TO_UNIX_SOCKET] = "stream/unix-socket",
		[RCN_TO_TCP] = "stream/tcp/address",
	};
	struct rcn_stream_settings settings = {
		.buffer_kib = SETTING(uint32, node, "stream/buffer"),
		.counter_interval = SETTING(uint16, node, "stream/counter-interval"),
	};

	for (enum rcn_destination kind = RCN_TO_FILE; node && kind <= RCN_TO_TCP; kind++) {
		if (!yang_dnode_exists(node, targets[kind]))
			continue;
		settings.destination = kind;
		strlcpy(settings.target, yang_dnode_get_string(node, "%s", targets[kind]),
			sizeof(settings.target));
	}
	if (settings.destination == RCN_TO_TCP)
		settings.port = yang_dnode_get_uint16(node, "stream/tcp/port");
	return settings;
}

struct rcn_config rcn_config_read(const struct bgp *bgp)
{
	const struct lyd_node *node = rcn_config_node(bgp);

	return (struct rcn_config){
		.has_neighbors = rcn_config_has_neighbors(bgp),
		.watch_only = SETTING(bool, node, "watch-only"),
		.hold_time = SETTING(uint16, node, "hold-time"),
		.cause_limit = SETTING(uint32, node, "cause-limit"),
		.capability_code = SETTING(uint8, node, "capability-code"),
		.attribute_type = SETTING(uint8, node, "attribute-type"),
		.notices = notice_settings(node),
		.assertions = assertion_settings(node),
		.ghost_flushing = SETTING(bool, node, "ghost-flushing/enabled"),
		.batching = batching_settings(node),
		.mrai = mrai_settings(node),
		.event_limit = SETTING(uint16, node, "event-limit"),
		.history_limit = SETTING(uint32, node, "history-limit"),
		.stream = stream_settings(node),
	};
}

const char *rcn_neighbor_name(const struct peer *peer)
{
	return peer->conf_if ? peer->conf_if : peer->host;
}

bool rcn_is_configured_neighbor(const struct bgp *bgp, const char *name)
{
	struct peer_group *group;
	struct listnode *node;
	struct peer *peer;

	for (ALL_LIST_ELEMENTS_RO(bgp->group, node, group))
		if (strmatch(group->name, name))
			return true;
	for (ALL_LIST_ELEMENTS_RO(bgp->peer, node, peer))
		if (CHECK_FLAG(peer->flags, PEER_FLAG_CONFIG_NODE) &&
		    !peer_dynamic_neighbor(peer) && strmatch(rcn_neighbor_name(peer), name))
			return true;
	return false;
}

bool rcn_config_names(const struct peer *peer, const char *leaf)
{
	return has_switch(rcn_neighbor_in(running_config, peer), leaf);
}

bool rcn_config_has(const struct peer *peer, const char *leaf)
{
	return rcn_config_names(peer, leaf) ||
	       (peer->group && rcn_config_names(peer->group->conf, leaf));
}

bool rcn_config_enables(const struct peer *peer)
{
	return rcn_all_neighbors || rcn_config_has(peer, RCN_LEAF_ENABLED) ||
	       rcn_config_wants_notices(peer);
}

bool rcn_config_wants_notices(const struct peer *peer)
{
	return rcn_config_has(peer, RCN_LEAF_NOTICES);
}

/* An XPath literal has no escapes, only a choice of quotes. */
static bool append_entry(char xpath[XPATH_MAXLEN], const char *list_and_key, const char *name)
{
	char quote = strchr(name, '\'') ? '"' : '\'';
	size_t used = strlen(xpath);
	int added = snprintf(xpath + used, XPATH_MAXLEN - used, "%s=%c%s%c]", list_and_key, quote,
			     name, quote);

	/* Half the buffer, as the northbound appends to it. */
	return !strchr(name, quote) && used + added < XPATH_MAXLEN / 2;
}

bool rcn_config_xpath(char xpath[XPATH_MAXLEN], const struct bgp *bgp, const struct peer *peer)
{
	xpath[0] = '\0';
	return append_entry(xpath, RCN_XPATH_INSTANCE "[vrf", rcn_instance_name(bgp)) &&
	       (!peer || append_entry(xpath, "/neighbor[name", rcn_neighbor_name(peer)));
}
