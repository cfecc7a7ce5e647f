// SPDX-License-Identifier: GPL-2.0-or-later
/* Makes bgpd a back end of mgmtd, for state, RPCs and notifications. */
#pragma once

#include "frr/base/bgpd_headers.h"

void rcn_back_end_start(struct event_loop *loop);
