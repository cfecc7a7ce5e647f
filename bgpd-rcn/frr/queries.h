// SPDX-License-Identifier: GPL-2.0-or-later
/* Asks upstream about marks that last, until the speaker that they name hears of it (rule 7). */
#pragma once

#include "frr/instance.h"

void rcn_queries_schedule(struct rcn_instance *instance);
/* Call after each attribute read; does nothing unless that was a query. */
void rcn_query_received(struct rcn_instance *instance, struct peer *peer);
