// SPDX-License-Identifier: GPL-2.0-or-later
/* Prefixes, between bgpd's form and the core's. */
#pragma once

#include "frr/bgpd_headers.h"

#include "core/c_api.h"

struct rcn_prefix rcn_core_prefix(const struct prefix *p);
struct rcn_prefix rcn_prefix_of(const struct bgp_dest *dest);
struct prefix rcn_frr_prefix(const struct rcn_prefix *prefix);
