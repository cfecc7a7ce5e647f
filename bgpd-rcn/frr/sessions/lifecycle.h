// SPDX-License-Identifier: GPL-2.0-or-later
/* An instance's birth, configuration and end. */
#pragma once

#include "frr/base/instance.h"

DECLARE_HOOK(rcn_instance_created, (), ());

/* Creates it, if the configuration calls for one. */
struct rcn_instance *rcn_instance_get(struct bgp *bgp);
void rcn_instance_reconfigure(struct rcn_instance *instance);

int rcn_instance_deleted(struct bgp *bgp);
int rcn_router_id_changed(struct bgp *bgp, bool withdraw);
