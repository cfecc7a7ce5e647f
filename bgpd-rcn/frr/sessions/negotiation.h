// SPDX-License-Identifier: GPL-2.0-or-later
/* Negotiates RCN in the OPEN. */
#pragma once

#include "frr/base/bgpd_headers.h"

int rcn_capability_make(struct peer *peer, struct stream *caps);
int rcn_capability_unknown(struct peer *peer, uint8_t code, const uint8_t *value, size_t length);
