// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Every command, once, for both bgpd and vtysh: X(function, node, syntax, help).
 * Those for an instance's settings are made from the YANG model.
 */
#pragma once

#include <zebra.h>

#include "lib/command.h"

#include "generated/setting_commands.h"

#define RCN_STR "Root cause notification\n"

/* clang-format off */
#define RCN_VRF_STR      "BGP view\nBGP VRF\nView/VRF name, or all\n"
#define RCN_PREFIX       "<A.B.C.D|A.B.C.D/M|X:X::X:X|X:X::X:X/M>"
#define RCN_PREFIX_STR   "IPv4 address\nIPv4 prefix\nIPv6 address\nIPv6 prefix\n"
#define RCN_NOTICES_STR  "Failure notices: one flooded message for a dead link or router\n"

#define RCN_SWITCH(X, node, help)                                                                 \
	X(rcn_setting_command, BGP_NODE, "[no] bgp rcn " node, NO_STR BGP_STR RCN_STR help)

#define RCN_SETTING(X, leaf, range, help)                                                         \
	X(rcn_setting_command, BGP_NODE, "bgp rcn " leaf " " range, BGP_STR RCN_STR help)         \
	X(rcn_setting_command, BGP_NODE, "no bgp rcn " leaf " [" range "]",                       \
	  NO_STR BGP_STR RCN_STR help)

#define RCN_SHOW(X, words, help)                                                                  \
	X(rcn_show_command, VIEW_NODE, "show bgp [<view|vrf> VIEWVRFNAME] rcn " words " [json]",  \
	  SHOW_STR BGP_STR RCN_VRF_STR RCN_STR help JSON_STR)

#define RCN_DEBUG(X, node)                                                                        \
	X(rcn_debug_command, node, "[no] debug bgp rcn", NO_STR DEBUG_STR BGP_STR RCN_STR)

#define RCN_COMMANDS(X)                                                                           \
	X(rcn_neighbor_command, BGP_NODE,                                                         \
	  "[no] neighbor <A.B.C.D|X:X::X:X|WORD>$neighbor rcn [notices]",                         \
	  NO_STR NEIGHBOR_STR NEIGHBOR_ADDR_STR2 RCN_STR RCN_NOTICES_STR)                         \
	X(rcn_neighbor_command, BGP_NODE,                                                         \
	  "[no] neighbor <A.B.C.D|X:X::X:X|WORD>$neighbor failure-withdrawals",                   \
	  NO_STR NEIGHBOR_STR NEIGHBOR_ADDR_STR2                                                  \
	  "Its withdrawals mean that its whole AS has lost the route\n")                          \
	RCN_SETTING_COMMANDS(X)                                                                   \
	RCN_SHOW(X, "summary", "The health of it all\n")                                          \
	RCN_SHOW(X, "events", "The latest root causes\n")                                         \
	RCN_SHOW(X, "explain " RCN_PREFIX, "Why a route changed\n" RCN_PREFIX_STR)                \
	RCN_SHOW(X, "stream", "The event stream\n")                                               \
	RCN_SHOW(X, "assertions", "Consistency assertions\n")                                     \
	RCN_SHOW(X, "batching", "The queue by destination\n")                                     \
	RCN_SHOW(X, "mrai", "Adaptive interval between eBGP announcements\n")                     \
	RCN_SHOW(X, "neighbors [<A.B.C.D|X:X::X:X|WORD>]",                                        \
		 "Where RCN is configured, and whether it is in use\n"                            \
		 "Neighbor address\nNeighbor IPv6 address\nInterface, host name or peer group\n") \
	RCN_SHOW(X, "notices", RCN_NOTICES_STR)                                                   \
	RCN_SHOW(X, "special-neighbors", "How else each neighbor can be reached\n")               \
	RCN_SHOW(X, "fast-reroute", "What is protected, and the latest reroutes\n")               \
	RCN_SHOW(X, "causes [" RCN_PREFIX "]",                                                    \
		 "The causes that are remembered now\n" RCN_PREFIX_STR)                           \
	RCN_SHOW(X, "statistics", "Counters\n")                                                   \
	RCN_SHOW(X, "metrics", "Every counter and warning, for a monitoring system\n")            \
	X(rcn_clear_command, ENABLE_NODE,                                                         \
	  "clear bgp [<view|vrf> VIEWVRFNAME] rcn <statistics|marks|history>",                    \
	  CLEAR_STR BGP_STR RCN_VRF_STR RCN_STR "Set the counters to zero\n"                      \
	  "Forget causes, notices and changes, and free every path\n"                             \
	  "Forget the events, and the steps that explain prefixes\n")                             \
	RCN_DEBUG(X, ENABLE_NODE)                                                                 \
	RCN_DEBUG(X, CONFIG_NODE)
/* clang-format on */

struct rcn_command {
	enum node_type node;
	struct cmd_element element;
};

#define RCN_COMMAND(node, syntax, help, ...)                                                      \
	{ node, { .string = (syntax), .doc = (help), .name = (syntax), __VA_ARGS__ } },

static inline void rcn_install_commands(const struct rcn_command *commands, size_t count)
{
	for (size_t i = 0; i < count; i++)
		_install_element(commands[i].node, &commands[i].element);
}
