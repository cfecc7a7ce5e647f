/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a neighbour is sent, for C. */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include "core/c_api.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Advertising: see advertising.h. */
enum rcn_copy { RCN_COPY_NONE, RCN_COPY_SAME, RCN_COPY_OTHER };
enum rcn_queued { RCN_QUEUED_NOTHING, RCN_QUEUED_SAME, RCN_QUEUED_OTHER, RCN_QUEUED_WITHDRAWAL };
enum rcn_mark { RCN_MARK_NONE, RCN_MARK_WATCHED, RCN_MARK_ACTED_ON };
enum rcn_action { RCN_AS_PLAIN_BGP, RCN_SEND, RCN_KEEP, RCN_WITHDRAW };

struct rcn_offer {
    const struct rcn_trail* trail;
    const struct rcn_trail* sent;
    enum rcn_copy held;
    enum rcn_queued queued;
    bool takes_stamps;
    bool replaying;
    enum rcn_mark mark;
    bool worse;
    bool only_obsolete;
    bool sent_stands;
};

struct rcn_advice {
    enum rcn_action action;
    bool urgent;
    bool flush_if_held;
};

struct rcn_advice rcn_advise(struct rcn_engine* engine, const struct rcn_prefix* prefix,
                             const struct rcn_offer* offer, int64_t now) RCN_NOEXCEPT;
bool rcn_withdrawal_is_urgent(const struct rcn_engine* engine, const struct rcn_prefix* prefix,
                              const struct rcn_trail* sent, int64_t now) RCN_NOEXCEPT;
bool rcn_may_skip_mrai(struct rcn_engine* engine, const struct rcn_prefix* prefix,
                       const struct rcn_trail* sent, uint64_t neighbor, int64_t mrai,
                       int64_t now) RCN_NOEXCEPT;

/* Sending: begin with one prefix, admit more, then write the size that begin returned. */
struct rcn_outgoing {
    struct rcn_prefix prefix;
    const struct rcn_trail* trail;
    const struct rcn_trail* sent;
    enum rcn_copy held;
    bool stamped;
};

bool rcn_has_attribute(const uint8_t* attributes, size_t size, uint8_t type) RCN_NOEXCEPT;
size_t rcn_packet_begin(struct rcn_engine* engine, const struct rcn_outgoing* first, size_t room,
                        int64_t now) RCN_NOEXCEPT;
bool rcn_packet_admit(struct rcn_engine* engine, const struct rcn_outgoing* next) RCN_NOEXCEPT;
void rcn_packet_write(struct rcn_engine* engine, uint8_t type, uint8_t* out,
                      size_t size) RCN_NOEXCEPT;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
