/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a neighbour sends, for C: its capability and its UPDATEs. */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include "core/c_api.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Sessions. An objection is a phrase that completes "the capability ...", or NULL. */
#define RCN_CAPABILITY_MAX_SIZE 32

size_t rcn_capability_write(uint8_t attribute_type, bool notices,
                            uint8_t value[RCN_CAPABILITY_MAX_SIZE]) RCN_NOEXCEPT;
const char* rcn_capability_read(struct rcn_engine* engine, uint64_t neighbor, const uint8_t* value,
                                size_t length, uint8_t attribute_type,
                                bool already_have) RCN_NOEXCEPT;
bool rcn_capability_offers_notices(const uint8_t* value, size_t length) RCN_NOEXCEPT;
void rcn_session_started(struct rcn_engine* engine, uint64_t neighbor, int64_t now) RCN_NOEXCEPT;
void rcn_neighbor_forget(struct rcn_engine* engine, uint64_t neighbor) RCN_NOEXCEPT;
/* Limits how often a neighbour's faults are logged. */
bool rcn_may_complain(struct rcn_engine* engine, uint64_t neighbor, int64_t now) RCN_NOEXCEPT;

/* Receiving: reset, read the attribute if there is one, then ask about each prefix. */
bool rcn_attribute_may_be_ours(uint8_t flags) RCN_NOEXCEPT;
void rcn_update_reset(struct rcn_engine* engine) RCN_NOEXCEPT;
const char* rcn_update_read(struct rcn_engine* engine, uint64_t neighbor, uint8_t flags,
                            const uint8_t* value, size_t length) RCN_NOEXCEPT;
bool rcn_update_has_causes(const struct rcn_engine* engine) RCN_NOEXCEPT;
struct rcn_heard rcn_update_hear(struct rcn_engine* engine, const struct rcn_prefix* prefix,
                                 uint64_t neighbor, bool has_marks, int64_t now) RCN_NOEXCEPT;
/* Returns a new reference. */
struct rcn_trail* rcn_update_trail(struct rcn_engine* engine, const struct rcn_prefix* prefix,
                                   uint64_t neighbor) RCN_NOEXCEPT;
bool rcn_update_calls_for_refresh(const struct rcn_engine* engine, const struct rcn_trail* before,
                                  const struct rcn_trail* after) RCN_NOEXCEPT;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
