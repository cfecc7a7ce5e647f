// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * To take a lost prefix's node out of the table costs a quarter of its loss. When many go, that
 * waits until the neighbours know, and is saved if other routes come meanwhile.
 */
#pragma once

#include "frr/base/instance.h"

void rcn_tidy_later(struct rcn_instance *instance, struct bgp_dest *dest);
void rcn_tidy_now(struct rcn_instance *instance);
