/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The event stream, for C, on the terms of capi/values.h, but times are those of the wall clock. */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include "capi/reroute.h"

#ifdef __cplusplus
extern "C" {
#endif

struct rcn_stream;

enum rcn_destination { RCN_TO_NOWHERE, RCN_TO_FILE, RCN_TO_UNIX_SOCKET, RCN_TO_TCP };

struct rcn_stream_settings {
    enum rcn_destination destination;
    char target[256]; /* a path or an address */
    uint16_t port;
    uint32_t buffer_kib;
};

/* Strings here and below may hold any bytes, or be NULL. */
struct rcn_stream_source {
    struct rcn_speaker speaker;
    const char* vrf;
    const char* hostname;
};

struct rcn_neighbor_names {
    const char* name;
    const char* hostname;
    const char* description;
};

struct rcn_stream* rcn_stream_new(const struct rcn_stream_settings* settings,
                                  int64_t now) RCN_NOEXCEPT;
/* With `patience`, gives what is waiting a moment to go out. */
void rcn_stream_free(struct rcn_stream* stream, bool patience) RCN_NOEXCEPT;
void rcn_stream_configure(struct rcn_stream* stream,
                          const struct rcn_stream_settings* settings) RCN_NOEXCEPT;
void rcn_stream_set_source(struct rcn_stream* stream,
                           const struct rcn_stream_source* source) RCN_NOEXCEPT;

void rcn_stream_root_cause(struct rcn_stream* stream, const struct rcn_event* event,
                           const struct rcn_neighbor_names* neighbor, int64_t now) RCN_NOEXCEPT;
void rcn_stream_reroute(struct rcn_stream* stream, const struct rcn_reroute* reroute,
                        const char* text, int64_t now) RCN_NOEXCEPT;
void rcn_stream_mrai_change(struct rcn_stream* stream, const struct rcn_mrai_state* before,
                            const struct rcn_mrai_state* after, int64_t now) RCN_NOEXCEPT;
/* Add each counter, then write them as one record. */
void rcn_stream_add_counter(struct rcn_stream* stream, const char* name,
                            uint64_t value) RCN_NOEXCEPT;
void rcn_stream_counters(struct rcn_stream* stream, int64_t since, int64_t now) RCN_NOEXCEPT;
void rcn_stream_lose(struct rcn_stream* stream, uint64_t records, int64_t now) RCN_NOEXCEPT;
void rcn_stream_close_gap(struct rcn_stream* stream, int64_t now) RCN_NOEXCEPT;

struct rcn_stream_status {
    bool connected;
    int error; /* an errno, or 0 */
    struct rcn_stream_state state;
};

/* Of NULL too. */
struct rcn_stream_status rcn_stream_status_of(struct rcn_stream* stream) RCN_NOEXCEPT;
void rcn_stream_clear_counters(struct rcn_stream* stream) RCN_NOEXCEPT;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
