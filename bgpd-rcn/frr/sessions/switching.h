// SPDX-License-Identifier: GPL-2.0-or-later
/* Once negotiated, RCN and notices go off and on without a reset, by the will of either end. */
#pragma once

#include "frr/base/instance.h"

/* Whether the neighbour can be told now. */
bool rcn_can_switch(const struct peer *peer);
/* Brings a negotiated session in line with the configuration. */
void rcn_follow_switches(struct peer *peer);
/* The same for one that has just been negotiated, though it was up. */
void rcn_begin_switching(struct peer *peer);

int rcn_switches_status_changed(struct peer *peer);
int rcn_switches_received(struct peer *peer, uint8_t type, const uint8_t *body, size_t size);
