/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The history, for display. See core/history/history.h. */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include "capi/values.h"

#ifdef __cplusplus
extern "C" {
#endif

struct rcn_event {
    uint64_t id;
    struct rcn_root_cause root;
    int64_t first_seen;
    int64_t last_seen;
    uint64_t prefixes;
    uint64_t paths_skipped;
    uint64_t paths_avoidable;
    struct rcn_prefix first_prefix;
    bool reported;
};

enum rcn_step_kind {
    RCN_STEP_CAUSE,
    RCN_STEP_OBSOLETE,
    RCN_STEP_INFEASIBLE,
    RCN_STEP_RESTORED,
    RCN_STEP_WITHDRAWN,
    RCN_STEP_LOST,
    RCN_STEP_CHANGED,
    RCN_STEP_DISPLACED,
    RCN_STEP_CHOSEN,
    RCN_STEP_UNREACHABLE,
    RCN_STEP_KEPT,
    RCN_STEP_REROUTED
};

struct rcn_step {
    struct rcn_prefix prefix;
    enum rcn_step_kind kind;
    bool watch_only;
    int64_t time;
    struct rcn_root_cause root;
    struct rcn_path_sketch path;
};

void rcn_history_clear(struct rcn_core* core) RCN_NOEXCEPT;

/* Each visits the oldest first, and at most the newest `most`. */
void rcn_for_each_event(struct rcn_core* core, size_t most,
                        void (*visit)(const struct rcn_event* event, void* arg),
                        void* arg) RCN_NOEXCEPT;
void rcn_for_each_step(struct rcn_core* core, const struct rcn_prefix* prefix, size_t most,
                       void (*visit)(const struct rcn_step* step, void* arg),
                       void* arg) RCN_NOEXCEPT;
/* The length of the longest prefix that covers the address and has a story, or -1. */
int rcn_longest_explained(struct rcn_core* core, const struct rcn_prefix* address) RCN_NOEXCEPT;
void rcn_take_news(struct rcn_core* core, void (*visit)(const struct rcn_event* event, void* arg),
                   void* arg) RCN_NOEXCEPT;
uint64_t rcn_history_take_missed(struct rcn_core* core) RCN_NOEXCEPT;
bool rcn_history_forgotten_until(struct rcn_core* core, int64_t* when) RCN_NOEXCEPT;
/* All but the notifications, which the caller sends. */
struct rcn_history_state rcn_history_state_of(struct rcn_core* core) RCN_NOEXCEPT;

/* See log_quota.h. */
bool rcn_log_admits(struct rcn_core* core, enum rcn_log log, uint64_t id) RCN_NOEXCEPT;
uint64_t rcn_log_take_left_out(struct rcn_core* core, enum rcn_log log) RCN_NOEXCEPT;

/* See plain_text.h. Returns `text`. */
#define RCN_PLAIN_TEXT_SIZE 256
const char* rcn_plain_text(char text[RCN_PLAIN_TEXT_SIZE], const char* bytes) RCN_NOEXCEPT;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
