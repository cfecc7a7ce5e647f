// SPDX-License-Identifier: GPL-2.0-or-later
/* The YANG model's RPCs. */
#pragma once

#include "frr/base/bgpd_headers.h"

int rcn_rpc(struct nb_cb_rpc_args *args);
