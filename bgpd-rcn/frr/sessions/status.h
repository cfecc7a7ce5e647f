// SPDX-License-Identifier: GPL-2.0-or-later
/* Tells the core of sessions: as they change, and all of them when it asks. */
#pragma once

#include "frr/base/bgpd_headers.h"

int rcn_session_ending(struct peer *peer);
int rcn_session_cut(struct peer *peer);
int rcn_interface_handled(struct bgp *bgp, struct interface *interface);
int rcn_peer_status_changed(struct peer *peer);
