/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Batching and adaptive MRAI. See core/overload/. */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include "capi/values.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Batching: see batching.h. */
struct rcn_batch;

/* The caller's attributes: `keep` returns a lasting copy, once for each message. */
struct rcn_route_keeper {
    void* (*keep)(void* route);
    void (*release)(void* kept);
};

struct rcn_prefix_limit {
    bool applies;
    uint32_t held;
    uint32_t warn_above;
    uint32_t most;
};

struct rcn_sender {
    uint64_t id;
    bool keepalive_ends_table;
    bool every_update_counts;
    struct rcn_prefix_limit limits[2];
};

struct rcn_update {
    struct rcn_prefix prefix;
    uint64_t neighbor;
    uint32_t path_id;
    void* route; /* NULL in a withdrawal */
};

struct rcn_batch* rcn_batch_new(struct rcn_core* core, struct rcn_route_keeper keeper,
                                uint64_t seed) RCN_NOEXCEPT;
void rcn_batch_free(struct rcn_batch* batch) RCN_NOEXCEPT;
void rcn_batch_configure(struct rcn_batch* batch, const struct rcn_config* config) RCN_NOEXCEPT;

/* Before each message. False if it must wait; if not, offer each of its routes. */
bool rcn_batch_admit(struct rcn_batch* batch, const uint8_t* message, size_t size,
                     const struct rcn_sender* sender, int64_t now) RCN_NOEXCEPT;
/* True if the queue has taken it, along with the attribute that the core has just read. */
bool rcn_batch_offer(struct rcn_batch* batch, const struct rcn_update* update) RCN_NOEXCEPT;
/* Applies all the neighbour's updates at once. */
void rcn_batch_flush(struct rcn_batch* batch, uint64_t neighbor,
                     void (*apply)(const struct rcn_update* update), int64_t now) RCN_NOEXCEPT;
void rcn_batch_drop(struct rcn_batch* batch, uint64_t neighbor) RCN_NOEXCEPT;

void rcn_batch_begin_turn(struct rcn_batch* batch, int64_t now) RCN_NOEXCEPT;
/* Applies one message's destinations, each update as if just read. False when the turn is over. */
bool rcn_batch_apply_next(struct rcn_batch* batch, void (*apply)(const struct rcn_update* update),
                          int64_t now) RCN_NOEXCEPT;
int64_t rcn_batch_selection_delay(struct rcn_batch* batch, bool was_pending,
                                  int64_t now) RCN_NOEXCEPT;
struct rcn_batching_state rcn_batch_state(const struct rcn_batch* batch) RCN_NOEXCEPT;
void rcn_batch_clear_counters(struct rcn_batch* batch) RCN_NOEXCEPT;

/* Adaptive MRAI: see adaptive_mrai.h. */
struct rcn_mrai;

/* bgpd's own queues. */
enum rcn_queue { RCN_QUEUE_INPUT, RCN_QUEUE_SELECTION, RCN_QUEUES };

struct rcn_mrai* rcn_mrai_new(uint64_t seed) RCN_NOEXCEPT;
void rcn_mrai_free(struct rcn_mrai* mrai) RCN_NOEXCEPT;
void rcn_mrai_configure(struct rcn_mrai* mrai, const struct rcn_config* config) RCN_NOEXCEPT;
void rcn_mrai_set_degree(struct rcn_mrai* mrai, size_t ebgp_sessions) RCN_NOEXCEPT;
/* bgpd starts on an item of this queue. */
void rcn_mrai_serving(struct rcn_mrai* mrai, enum rcn_queue queue, bool more_waiting,
                      int64_t now) RCN_NOEXCEPT;
/* Call it every rcn_mrai_observation_msec(). True if the running pauses are to end. */
bool rcn_mrai_observe(struct rcn_mrai* mrai, const size_t lengths[RCN_QUEUES],
                      const struct rcn_batch* batch, int64_t now) RCN_NOEXCEPT;
/* The next observation can wait until more input comes. */
bool rcn_mrai_is_at_rest(const struct rcn_mrai* mrai) RCN_NOEXCEPT;
int rcn_mrai_observation_msec(void) RCN_NOEXCEPT;
/* Such a session has an interval now. */
bool rcn_mrai_paces(const struct rcn_mrai* mrai, bool is_external,
                    uint32_t fixed_seconds) RCN_NOEXCEPT;
/* After a round of announcements on such a session. */
int rcn_mrai_next_pause_msec(struct rcn_mrai* mrai, bool is_external,
                             uint32_t fixed_seconds) RCN_NOEXCEPT;
struct rcn_mrai_state rcn_mrai_get_state(const struct rcn_mrai* mrai) RCN_NOEXCEPT;
void rcn_mrai_clear_counters(struct rcn_mrai* mrai) RCN_NOEXCEPT;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
