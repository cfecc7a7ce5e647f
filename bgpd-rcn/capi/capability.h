/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The capability, the switches, and a neighbour's faults. */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include "capi/values.h"

#ifdef __cplusplus
extern "C" {
#endif

#define RCN_CAPABILITY_MAX_SIZE 32

struct rcn_features {
    bool notices;
    bool cuts;
    bool discards_loops; /* routes with the sender's own AS in their path */
    bool switches;
};

struct rcn_switches {
    bool rcn;
    bool notices;
};

size_t rcn_capability_write(const struct rcn_core* core, struct rcn_features features,
                            uint8_t value[RCN_CAPABILITY_MAX_SIZE]) RCN_NOEXCEPT;
/* Returns a phrase that completes "the capability ...", or NULL if there is no objection. */
const char* rcn_capability_read(struct rcn_core* core, uint64_t neighbor, struct rcn_bytes value,
                                bool already_have) RCN_NOEXCEPT;
struct rcn_features rcn_capability_features(struct rcn_bytes value) RCN_NOEXCEPT;
/* It is ours, from a release that takes no offer on a live session. */
bool rcn_capability_needs_open(struct rcn_bytes value) RCN_NOEXCEPT;

bool rcn_is_switches(struct rcn_bytes body) RCN_NOEXCEPT;
size_t rcn_switches_write(struct rcn_switches switches,
                          uint8_t body[RCN_CAPABILITY_MAX_SIZE]) RCN_NOEXCEPT;
/* Returns the fault, or NULL. */
const char* rcn_switches_read(struct rcn_core* core, struct rcn_bytes body,
                              struct rcn_switches* switches) RCN_NOEXCEPT;

/* Limits how often a neighbour's faults are logged. */
bool rcn_may_complain(struct rcn_core* core, uint64_t neighbor) RCN_NOEXCEPT;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
