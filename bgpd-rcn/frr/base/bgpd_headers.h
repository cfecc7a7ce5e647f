// SPDX-License-Identifier: GPL-2.0-or-later
/* bgpd's headers do not stand alone; this is an order in which they compile. */
#pragma once

/* clang-format off */
#include <zebra.h>

#include "lib/command.h"
#include "lib/darr.h"
#include "lib/debug.h"
#include "lib/frr_pthread.h"
#include "lib/json.h"
#include "lib/libfrr.h"
#include "lib/northbound.h"
#include "lib/northbound_cli.h"
#include "lib/stream.h"
#include "lib/workqueue.h"

#include "bgpd/bgpd.h"
#include "bgpd/bgp_table.h"
#include "bgpd/bgp_aspath.h"
#include "bgpd/bgp_attr.h"
#include "bgpd/bgp_route.h"
#include "bgpd/bgp_addpath.h"
#include "bgpd/bgp_damp.h"
#include "bgpd/bgp_fsm.h"
#include "bgpd/bgp_io.h"
#include "bgpd/bgp_label.h"
#include "bgpd/bgp_nexthop.h"
#include "bgpd/bgp_open.h"
#include "bgpd/bgp_packet.h"
#include "bgpd/bgp_updgrp.h"
#include "bgpd/bgp_vty.h"
#include "bgpd/bgp_zebra.h"
/* clang-format on */
