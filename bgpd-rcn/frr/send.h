// SPDX-License-Identifier: GPL-2.0-or-later
/* Puts the attribute into the UPDATEs that bgpd builds (rule 4, and packing). */
#pragma once

#include "frr/instance.h"

int rcn_packet_attrs_reserve(struct bgp_advertise *first, size_t room);
int rcn_packet_attrs_refuse(struct bgp_advertise *adv);
int rcn_packet_attrs_write(uint8_t *reserved, size_t size);
