/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The trails that hang on bgpd's paths and adjacencies. */
#pragma once

/* NOLINTBEGIN(modernize-*): this header is C */
#include "capi/values.h"

#ifdef __cplusplus
extern "C" {
#endif

void rcn_trail_ref(struct rcn_trail* trail) RCN_NOEXCEPT;
void rcn_trail_unref(struct rcn_trail* trail) RCN_NOEXCEPT;
/* Of a best path's: what its ties and backups make of it. */
struct rcn_trail* rcn_trail_onward(struct rcn_trail* trail) RCN_NOEXCEPT;
bool rcn_trail_stamp(const struct rcn_trail* trail, size_t index,
                     struct rcn_stamp* stamp) RCN_NOEXCEPT;

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*) */
