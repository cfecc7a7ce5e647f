// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/base/settings.h"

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

/* NULL if it is not there. */
static const char *value_at(const struct lyd_node *instance, const char *path)
{
	struct lyd_node *leaf;

	return instance && !lyd_find_path(instance, path, false, &leaf) ? lyd_get_value(leaf)
									: NULL;
}

static void read_switch(const char *value, bool *member)
{
	if (value)
		*member = strmatch(value, "true");
}

static void read_number(const char *value, uint32_t *member)
{
	if (value)
		*member = strtoul(value, NULL, 10);
}

#define READ_SWITCH(member, path, ...) read_switch(value_at(node, path), &config.member);
#define READ_NUMBER(member, path, ...) read_number(value_at(node, path), &config.member);
#define READ_TEXT(member, path)                                                                   \
	strlcpy(config.member, value_at(node, path) ?: "", sizeof(config.member));

struct rcn_config rcn_config_read(const struct bgp *bgp)
{
	const struct lyd_node *node = rcn_config_node(bgp);
	struct rcn_config config = rcn_default_config();

	RCN_EACH_SETTING(READ_SWITCH, READ_NUMBER, READ_TEXT)
	config.has_neighbors = rcn_config_has_neighbors(bgp);
	config.has_notices = rcn_config_has_notices(bgp);
	return config;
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
