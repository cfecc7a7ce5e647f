/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Every counter, once: X(field, YANG leaf, JSON key, label). Valid as C and as C++. */
#pragma once

#include <stdint.h> /* NOLINT(modernize-deprecated-headers) */

/* Kept for each neighbour, and in total. */
#define RCN_NEIGHBOR_COUNTERS(X)                                                                   \
    X(attributes_received, "attributes-received", "attributesReceived", "Attributes received")     \
    X(attributes_discarded, "attributes-discarded", "attributesDiscarded", "Attributes discarded") \
    X(capabilities_discarded, "capabilities-discarded", "capabilitiesDiscarded",                   \
      "Capabilities discarded")                                                                    \
    X(causes_learned, "causes-learned", "causesLearned", "Causes learned")                         \
    X(causes_dropped, "causes-dropped", "causesDropped", "Causes dropped, table full")             \
    X(causes_distrusted, "causes-distrusted", "causesDistrusted",                                  \
      "Causes ignored, neighbor not believed")                                                     \
    X(false_causes, "false-causes-about-us", "falseCausesAboutUs",                                 \
      "False causes about this router")                                                            \
    X(queries_received, "queries-received", "queriesReceived", "Queries received")                 \
    X(trail_lists_received, "trail-lists-received", "trailListsReceived", "Trail lists received")  \
    X(trail_lists_discarded, "trail-lists-discarded", "trailListsDiscarded",                       \
      "Trail lists discarded")                                                                     \
    X(marks_expired, "marks-expired", "marksExpired", "Marks that lasted until the hold time")     \
    X(mrai_skips, "mrai-skips", "mraiSkips", "Routes let past MRAI")                               \
    X(mrai_skips_denied, "mrai-skips-denied", "mraiSkipsDenied",                                   \
      "Routes left to MRAI by the rate limit")

#define RCN_INSTANCE_COUNTERS(X)                                                              \
    X(causes_originated, "causes-originated", "causesOriginated", "Causes originated")        \
    X(queries_sent, "queries-sent", "queriesSent", "Queries sent")                            \
    X(withheld, "announcements-withheld", "announcementsWithheld", "Announcements withheld")  \
    X(avoidable, "announcements-avoidable", "announcementsAvoidable",                         \
      "Announcements that watch-only let through")                                            \
    X(refreshes, "refreshes", "refreshes", "Trail updates")                                   \
    X(background_refreshes, "background-refreshes", "backgroundRefreshes",                    \
      "Background trail updates")                                                             \
    X(trail_lists_sent, "trail-lists-sent", "trailListsSent", "Trail lists sent")             \
    X(attributes_built, "attributes-built", "attributesBuilt", "Attributes built")            \
    X(attributes_shortened, "attributes-shortened", "attributesShortened",                    \
      "Attributes shortened to fit")                                                          \
    X(fast_selections, "fast-selections", "fastSelections", "Best path runs brought forward") \
    X(slow_selections, "slow-selections", "slowSelections", "Best path runs put off")

/* The rest of "show bgp rcn statistics". */
#define RCN_MARK_STATE(X)                                                                        \
    X(live_causes, "live-causes", "liveCauses", "Causes remembered now")                         \
    X(obsolete_paths, "obsolete-paths", "obsoletePaths", "Paths obsolete now")                   \
    X(marks_made, "marks-made", "marksMade", "Paths marked obsolete")                            \
    X(marks_confirmed, "marks-confirmed", "marksConfirmed", "Marks confirmed by a later update") \
    X(refresh_rounds_due, "refresh-rounds-due", "refreshRoundsDue", "Rounds of trail updates due")

#define RCN_HISTORY_STATE(X)                                                            \
    X(events, "root-causes", "rootCauses", "Root causes seen")                          \
    X(events_missed, "events-missed", "eventsMissed", "Events pushed out unreported")   \
    X(steps_dropped, "steps-dropped", "stepsDropped", "Steps dropped from the history") \
    X(notifications_dropped, "notifications-dropped", "notificationsDropped",           \
      "YANG notifications not sent")

#define RCN_STREAM_STATE(X)                                                    \
    X(records_written, "records-written", "recordsWritten", "Records written") \
    X(records_waiting, "records-waiting", "recordsWaiting", "Records waiting") \
    X(bytes_waiting, "bytes-waiting", "bytesWaiting", "Bytes waiting")         \
    X(records_lost, "records-lost", "recordsLost", "Records lost")             \
    X(gaps, "gaps", "gaps", "Gaps")                                            \
    X(connections, "connections", "connections", "Times opened or connected")

#define RCN_BATCHING_STATE(X)                                                                     \
    X(depth, "depth", "depth", "Updates waiting")                                                 \
    X(high_water_mark, "high-water-mark", "highWaterMark", "Most updates that have waited")       \
    X(updates_queued, "updates-queued", "updatesQueued", "Updates queued")                        \
    X(updates_superseded, "updates-superseded", "updatesSuperseded", "Updates superseded")        \
    X(updates_dropped, "updates-dropped", "updatesDropped", "Updates dropped with their session") \
    X(messages_unbatched, "messages-unbatched", "messagesUnbatched",                              \
      "UPDATEs that could not be batched")                                                        \
    X(times_full, "times-full", "timesFull", "Times the queue was full")                          \
    X(service_time, "service-time", "serviceTimeNsecs", "Mean service time (ns)")

#define RCN_MRAI_STATE(X)                                                         \
    X(interval, "interval", "intervalMsecs", "Interval (ms)")                     \
    X(level, "level", "level", "Level (0 is the lowest)")                         \
    X(level_changes, "level-changes", "levelChanges", "Level changes")            \
    X(subgroups_waiting, "subgroups-waiting", "subgroupsWaiting",                 \
      "Subgroups with routes held back")                                          \
    X(degree, "degree", "degree", "Established eBGP sessions")                    \
    X(queue_length, "queue-length", "queueLength", "Queue length")                \
    X(service_time, "service-time", "serviceTimeNsecs", "Mean service time (ns)") \
    X(unfinished_work, "unfinished-work", "unfinishedWorkMsecs", "Unfinished work (ms)")

#define RCN_ASSERTION_STATE(X)                                                                   \
    X(infeasible_paths, "infeasible-paths", "infeasiblePaths", "Paths infeasible now")           \
    X(marks_made, "marks-made", "marksMade", "Marks made")                                       \
    X(marks_confirmed, "marks-confirmed", "marksConfirmed", "Marks confirmed by a later update") \
    X(marks_cleared, "marks-cleared", "marksCleared", "Marks whose conflict ended")              \
    X(marks_expired, "marks-expired", "marksExpired", "Marks that expired (false alarms)")       \
    X(statements, "statements", "statements", "Changes remembered now")                          \
    X(statements_dropped, "statements-dropped", "statementsDropped", "Changes dropped at the limit")

#define RCN_NOTICE_STATE(X)                                                                     \
    X(live, "live", "liveNotices", "Notices remembered now")                                    \
    X(link_notices, "link-notices", "linkNotices", "Link notices originated")                   \
    X(singly_connected_notices, "singly-connected-notices", "singlyConnectedNotices",           \
      "Router notices, singly connected")                                                       \
    X(multiply_connected_notices, "multiply-connected-notices", "multiplyConnectedNotices",     \
      "Router notices, multiply connected")                                                     \
    X(network_notices, "network-notices", "networkNotices", "Network notices originated")       \
    X(learned, "learned", "noticesLearned", "Notices learned")                                  \
    X(absorbed, "absorbed", "noticesAbsorbed", "Link notices that no neighbor needed")          \
    X(duplicates, "duplicates", "duplicates", "Notices that were not news")                     \
    X(rate_limited, "rate-limited", "rateLimited", "Notices and probes over the rate")          \
    X(dropped, "dropped", "noticesDropped", "Notices dropped, table full")                      \
    X(distrusted, "distrusted", "noticesDistrusted", "Notices ignored, neighbor not believed")  \
    X(false_notices, "false-notices", "falseNoticesAboutUs", "False notices about this router") \
    X(checks_running, "checks-running", "checksRunning", "Routers being probed now")            \
    X(fail_checks_sent, "fail-checks-sent", "failChecksSent", "FAIL CHECKs originated")         \
    X(router_oks_sent, "router-oks-sent", "routerOksSent", "FAIL CHECKs answered")              \
    X(probes_relayed, "probes-relayed", "probesRelayed", "Probes and answers relayed")          \
    X(routers_found_alive, "routers-found-alive", "routersFoundAlive",                          \
      "Checks that found the link dead")                                                        \
    X(routers_found_dead, "routers-found-dead", "routersFoundDead",                             \
      "Checks that found the router dead")                                                      \
    X(checks_inconclusive, "checks-inconclusive", "checksInconclusive",                         \
      "Checks with no way to the router")                                                       \
    X(messages_sent, "messages-sent", "messagesSent", "Messages sent")                          \
    X(messages_received, "messages-received", "messagesReceived", "Messages received")          \
    X(messages_discarded, "messages-discarded", "messagesDiscarded", "Messages discarded")      \
    X(walks_running, "walks-running", "walksRunning", "Table walks under way")                  \
    X(walks, "walks", "walks", "Table walks finished")

/* Why a prefix has no class of fast reroute. */
#define RCN_OBSTACLES(X)                                                                          \
    X(class_limit, "over-class-limit", "overClassLimit", "Unprotected: over the class limit")     \
    X(no_groups, "no-kernel-groups", "noKernelGroups", "Unprotected: zebra has no groups for us") \
    X(route_map, "behind-route-map", "behindRouteMap",                                            \
      "Unprotected: table-map or zebra route map")                                                \
    X(encapsulated, "encapsulated", "encapsulated", "Unprotected: labels, EVPN, SR or a leak")    \
    X(next_hop, "odd-next-hop", "oddNextHop", "Unprotected: next hop fits no group")              \
    X(refused, "group-refused", "groupRefused", "Unprotected: the kernel refused a group")

#define RCN_REROUTE_STATE(X)                                                                     \
    X(prefixes, "prefixes", "prefixes", "Prefixes installed")                                    \
    X(protected_prefixes, "protected", "protected", "Protected")                                 \
    X(on_one_link, "on-one-link", "onOneLink", "Of those, lost if one local link goes down")     \
    X(no_backup, "no-backup", "noBackup", "Unprotected: no other next hop")                      \
    X(slow_to_warn, "slow-to-warn", "slowToWarn", "Of those, delaying a notice of their link")   \
    RCN_OBSTACLES(X)                                                                             \
    X(waiting_to_widen, "waiting-to-widen", "waitingToWiden", "Waiting to use a new next hop")   \
    X(classes, "class-count", "classCount", "Classes")                                           \
    X(groups, "groups", "groups", "Next-hop groups")                                             \
    X(groups_rerouted, "groups-rerouted", "groupsRerouted", "Groups rerouted now")               \
    X(reroutes, "reroute-count", "rerouteCount", "Reroutes")                                     \
    X(recoveries, "recoveries", "recoveries", "Times that groups got next hops back")            \
    X(groups_refused, "refusals", "refusals", "Groups that the kernel refused")                  \
    X(routes_regrouped, "routes-regrouped", "routesRegrouped", "Routes moved in the background") \
    X(rounds_due, "rounds-due", "roundsDue", "Rounds of background work due")

#define RCN_COUNTER_FIELD(field, ...) uint64_t field;

struct rcn_neighbor_counters {
    RCN_NEIGHBOR_COUNTERS(RCN_COUNTER_FIELD)
};

struct rcn_counters {
    struct rcn_neighbor_counters neighbors;
    RCN_INSTANCE_COUNTERS(RCN_COUNTER_FIELD)
};

struct rcn_batching_state {
    RCN_BATCHING_STATE(RCN_COUNTER_FIELD)
};

struct rcn_assertion_state {
    RCN_ASSERTION_STATE(RCN_COUNTER_FIELD)
};

struct rcn_notice_state {
    RCN_NOTICE_STATE(RCN_COUNTER_FIELD)
};

struct rcn_reroute_state {
    RCN_REROUTE_STATE(RCN_COUNTER_FIELD)
};

struct rcn_mrai_state {
    RCN_MRAI_STATE(RCN_COUNTER_FIELD)
};

struct rcn_mark_state {
    RCN_MARK_STATE(RCN_COUNTER_FIELD)
};

struct rcn_history_state {
    RCN_HISTORY_STATE(RCN_COUNTER_FIELD)
};

struct rcn_stream_state {
    RCN_STREAM_STATE(RCN_COUNTER_FIELD)
};
