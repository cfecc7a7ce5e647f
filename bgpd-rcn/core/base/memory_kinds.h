/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The lines of "show memory": X(name, label). Valid as C and as C++. */
#pragma once

#define RCN_CORE_MEMORY(X)                \
    X(instances, "RCN instances")         \
    X(neighbors, "RCN neighbors")         \
    X(trails, "RCN trails")               \
    X(causes, "RCN causes")               \
    X(queries, "RCN prefixes to query")   \
    X(refreshes, "RCN trail updates due") \
    X(holes, "RCN withdrawals past MRAI") \
    X(links, "RCN link map")              \
    X(notices, "RCN notices")             \
    X(assertions, "RCN assertions")       \
    X(ghosts, "RCN ghosts flushed")       \
    X(batching, "RCN batching queue")     \
    X(classes, "RCN reroute classes")     \
    X(members, "RCN prefixes in classes") \
    X(history, "RCN history")

/* Its thread may still hold some when bgpd ends. */
#define RCN_STREAM_MEMORY(X) X(stream, "RCN stream buffer")

#define RCN_MEMORY_KINDS(X) RCN_CORE_MEMORY(X) RCN_STREAM_MEMORY(X)
