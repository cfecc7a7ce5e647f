// SPDX-License-Identifier: GPL-2.0-or-later
/* Messages that go straight into a session's output queue. */
#pragma once

#include "frr/base/instance.h"

/* However long the queue is. */
void rcn_send_packet(struct peer *peer, uint8_t type, struct rcn_bytes body);
