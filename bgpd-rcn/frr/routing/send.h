// SPDX-License-Identifier: GPL-2.0-or-later
/* Puts the attribute into the UPDATEs that bgpd builds. */
#pragma once

#include "frr/base/bgpd_headers.h"

int rcn_packet_attrs_reserve(struct bgp_advertise *first, size_t room);
int rcn_packet_attrs_refuse(struct bgp_advertise *adv);
int rcn_packet_attrs_write(uint8_t *reserved, size_t size);
