// SPDX-License-Identifier: GPL-2.0-or-later
/* Negotiates RCN in the OPEN. */
#pragma once

#include "frr/base/bgpd_headers.h"

/* By FRR's dynamic capability. False if this session cannot take it. */
bool rcn_offer_without_reset(struct peer *peer);

int rcn_capability_dynamic(struct peer *peer, uint8_t code, const uint8_t *value, size_t length);
int rcn_capability_make(struct peer *peer, struct stream *caps);
int rcn_capability_unknown(struct peer *peer, uint8_t code, const uint8_t *value, size_t length);
