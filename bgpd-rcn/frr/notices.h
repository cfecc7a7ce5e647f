// SPDX-License-Identifier: GPL-2.0-or-later
/* Failure notices, between bgpd's sessions and the core. */
#pragma once

#include "frr/instance.h"

/* After a session has come up or gone down, or the configuration has changed. */
void rcn_notices_follow_sessions(struct rcn_instance *instance);
int rcn_notices_session_ending(struct peer *peer);
/* Call after each attribute read. */
void rcn_notices_hear_stamps(struct rcn_instance *instance);
/* We have named ourselves for a prefix that we originated. */
void rcn_notify_network_lost(struct rcn_instance *instance, const struct rcn_prefix *prefix);
struct rcn_notice_state rcn_notice_state_of(const struct rcn_instance *instance);

int rcn_notice_received(struct peer *peer, uint8_t type, const uint8_t *body, size_t size);
