/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One speaker's configuration. Valid as C and as C++. */
#pragma once

/* NOLINTBEGIN(modernize-*) */
#include <stdbool.h>
#include <stdint.h>

#include "generated/settings.h"

struct rcn_config {
    /* The leaves of an instance in yang/bgpd-rcn.yang, in its units: "notices.hop_limit". */
    RCN_SETTING_MEMBERS
    /* What the neighbours' own lines add up to. */
    bool has_neighbors;
    bool has_notices;
};

static inline struct rcn_config rcn_default_config(void) {
    static struct rcn_config empty;
    struct rcn_config config = empty;
#define RCN_SET_DEFAULT(member, path, value) config.member = (value);
#define RCN_LEAVE_EMPTY(member, path)
    RCN_EACH_SETTING(RCN_SET_DEFAULT, RCN_SET_DEFAULT, RCN_LEAVE_EMPTY)
    return config;
}

static inline bool rcn_uses_assertions(const struct rcn_config* config) {
    return config->assertions.enabled || config->assertions.watch_only;
}

/* NOLINTEND(modernize-*) */
