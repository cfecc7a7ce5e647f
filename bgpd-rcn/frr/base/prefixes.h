// SPDX-License-Identifier: GPL-2.0-or-later
/* Prefixes, between bgpd's form and the core's. */
#pragma once

#include "frr/base/bgpd_headers.h"

#include "capi/router.h"

struct rcn_prefix rcn_core_prefix(const struct prefix *p);
struct prefix rcn_frr_prefix(const struct rcn_prefix *prefix);
