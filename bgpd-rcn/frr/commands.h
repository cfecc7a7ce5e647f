// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Every command, once, for both bgpd and vtysh: X(function, node, syntax, help).
 * A setting's words are the path of its node in the YANG model, and its ranges are the model's.
 */
#pragma once

#define RCN_STR "Root cause notification\n"

/* clang-format off */
#define RCN_VRF_STR      "BGP view\nBGP VRF\nView/VRF name\n"
#define RCN_ASSERT_STR   "Set aside paths that a neighbor on them contradicts\n"
#define RCN_NOTICES_STR  "Failure notices: one flooded message for a dead link or router\n"
#define RCN_WATCH_STR    "Count and show marks, but act on none\n"
#define RCN_BATCHING_STR "Queue received updates by destination\n"
#define RCN_MRAI_STR     "Adaptive interval between eBGP announcements\n"
#define RCN_DYNAMIC_STR  RCN_MRAI_STR "Follow this router's load\n"
#define RCN_DEGREE_STR   RCN_MRAI_STR "Follow the number of eBGP sessions\n"
#define RCN_STREAM_STR   "Stream events as protobuf\n"

#define RCN_SWITCH(X, node, help)                                                                 \
	X(rcn_setting_command, BGP_NODE, "[no] bgp rcn " node, NO_STR BGP_STR RCN_STR help)

#define RCN_SETTING(X, leaf, range, help)                                                         \
	X(rcn_setting_command, BGP_NODE, "bgp rcn " leaf " " range, BGP_STR RCN_STR help)         \
	X(rcn_setting_command, BGP_NODE, "no bgp rcn " leaf " [" range "]",                       \
	  NO_STR BGP_STR RCN_STR help)

#define RCN_SHOW_AS(X, function, words, help)                                                     \
	X(function, VIEW_NODE, "show bgp [<view|vrf> VIEWVRFNAME] rcn " words " [json]",          \
	  SHOW_STR BGP_STR RCN_VRF_STR RCN_STR help JSON_STR)
#define RCN_SHOW(X, what, help) RCN_SHOW_AS(X, rcn_show_##what, #what, help)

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
	RCN_SWITCH(X, "watch-only", RCN_WATCH_STR)                                                \
	RCN_SETTING(X, "hold-time", "(1-3600)", "How long a cause is remembered\nSeconds\n")      \
	RCN_SETTING(X, "cause-limit", "(0-100000000)",                                            \
		    "Most causes kept, over all prefixes\nNumber of causes\n")                    \
	RCN_SETTING(X, "capability-code", "(239-254)",                                            \
		    "Code of the capability (a change resets RCN sessions)\nCode\n")              \
	RCN_SETTING(X, "attribute-type", "(244-255)",                                             \
		    "Type of the path attribute (a change resets RCN sessions)\nType\n")          \
	RCN_SETTING(X, "notices rate", "(1-1000)",                                                \
		    RCN_NOTICES_STR "Most taken from one neighbor, or originated\nA second\n")    \
	RCN_SETTING(X, "notices limit", "(0-65535)",                                              \
		    RCN_NOTICES_STR "Most remembered\nNumber of notices\n")                       \
	RCN_SETTING(X, "notices probe-timeout", "(10-60000)",                                     \
		    RCN_NOTICES_STR "Silence that means a router is dead\nMilliseconds\n")        \
	RCN_SETTING(X, "notices hop-limit", "(2-32)",                                             \
		    RCN_NOTICES_STR "Longest way that a probe takes\nNumber of links\n")          \
	RCN_SWITCH(X, "assertions", RCN_ASSERT_STR)                                               \
	RCN_SWITCH(X, "assertions watch-only", RCN_ASSERT_STR RCN_WATCH_STR)                      \
	RCN_SETTING(X, "assertions hold-time", "(1-3600)",                                        \
		    RCN_ASSERT_STR "The longest that a mark lasts\nSeconds\n")                    \
	RCN_SETTING(X, "assertions limit", "(0-100000000)",                                       \
		    RCN_ASSERT_STR "Most changes kept, over all prefixes\nNumber of changes\n")   \
	RCN_SWITCH(X, "ghost-flushing", "Withdraw a dead route while MRAI holds its successor\n") \
	RCN_SWITCH(X, "batching", RCN_BATCHING_STR)                                               \
	RCN_SETTING(X, "batching limit", "(1-10000000)",                                          \
		    RCN_BATCHING_STR "Stop reading when this many wait\nNumber of updates\n")     \
	RCN_SETTING(X, "batching max-wait", "(1-60000)",                                          \
		    RCN_BATCHING_STR "Longest that an update yields to more input\nMilliseconds\n") \
	RCN_SWITCH(X, "mrai dynamic", RCN_DYNAMIC_STR)                                            \
	RCN_SETTING(X, "mrai dynamic levels", "(0-60000) (0-60000) (0-60000)",                    \
		    RCN_DYNAMIC_STR "The three intervals\nLow, in milliseconds\n"                 \
		    "Medium, in milliseconds\nHigh, in milliseconds\n")                           \
	RCN_SETTING(X, "mrai dynamic thresholds", "(0-60000) (0-60000)",                          \
		    RCN_DYNAMIC_STR "The unfinished work at which the level changes\n"            \
		    "Down below this many milliseconds\nUp above this many milliseconds\n")       \
	RCN_SWITCH(X, "mrai degree", RCN_DEGREE_STR)                                              \
	RCN_SETTING(X, "mrai degree threshold", "(0-65535)",                                      \
		    RCN_DEGREE_STR "Most sessions for the low interval\nNumber of sessions\n")    \
	RCN_SETTING(X, "mrai degree intervals", "(0-60000) (0-60000)",                            \
		    RCN_DEGREE_STR "The two intervals\nUp to the threshold, in milliseconds\n"    \
		    "Above the threshold, in milliseconds\n")                                     \
	RCN_SETTING(X, "event-limit", "(1-10000)", "Most root causes kept\nNumber of events\n")   \
	RCN_SETTING(X, "history-limit", "(0-1000000)",                                            \
		    "Most steps kept to explain prefixes\nNumber of steps\n")                     \
	RCN_SETTING(X, "stream file", "FILENAME",                                                 \
		    RCN_STREAM_STR "Append to a file\nIts absolute path\n")                       \
	RCN_SETTING(X, "stream unix-socket", "FILENAME",                                          \
		    RCN_STREAM_STR "Connect to a Unix socket\nIts absolute path\n")               \
	RCN_SETTING(X, "stream tcp", "<A.B.C.D|X:X::X:X> (1-65535)",                              \
		    RCN_STREAM_STR "Connect to a collector\nIPv4 address\nIPv6 address\nPort\n")  \
	RCN_SETTING(X, "stream buffer", "(16-1048576)",                                           \
		    RCN_STREAM_STR "Most that waits for a slow collector\nKiB\n")                 \
	RCN_SETTING(X, "stream counter-interval", "(0-3600)",                                     \
		    RCN_STREAM_STR "How often the counters are sent\nSeconds; 0 for never\n")     \
	RCN_SHOW(X, summary, "The health of it all\n")                                            \
	RCN_SHOW(X, events, "The latest root causes\n")                                           \
	RCN_SHOW_AS(X, rcn_show_explanation, "explain <A.B.C.D/M|X:X::X:X/M>",                    \
		    "Why the route to a prefix changed\nIPv4 prefix\nIPv6 prefix\n")              \
	RCN_SHOW(X, stream, "The event stream\n")                                                 \
	RCN_SHOW(X, assertions, "Consistency assertions\n")                                       \
	RCN_SHOW(X, batching, "The queue by destination\n")                                       \
	RCN_SHOW(X, mrai, RCN_MRAI_STR)                                                           \
	RCN_SHOW(X, neighbors, "Where RCN is configured, and whether it is in use\n")             \
	RCN_SHOW(X, notices, RCN_NOTICES_STR)                                                     \
	RCN_SHOW_AS(X, rcn_show_special_neighbors, "special-neighbors",                           \
		    "How else each neighbor can be reached\n")                                    \
	RCN_SHOW(X, causes, "The causes that are remembered now\n")                               \
	RCN_SHOW(X, statistics, "Counters\n")                                                     \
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
