// SPDX-License-Identifier: GPL-2.0-or-later
/* Our next-hop groups in zebra, and its terms for them. */
#pragma once

#include "frr/base/instance.h"

void rcn_ask_for_terms(const struct rcn_instance *instance);

int rcn_zebra_registered(struct bgp *bgp);
int rcn_terms_received(vrf_id_t vrf, const struct zapi_nhg_terms *terms);
int rcn_group_notified(uint32_t id, enum zapi_nhg_notify_owner note);
int rcn_interface_changed(struct bgp *bgp, struct interface *interface);
int rcn_address_changed(struct bgp *bgp, struct connected *address);
