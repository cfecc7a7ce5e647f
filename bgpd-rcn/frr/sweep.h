// SPDX-License-Identifier: GPL-2.0-or-later
/* Walks the unicast tables for what holds for all prefixes at once, a slice at a time. */
#pragma once

#include "frr/instance.h"

/* What is asked during a walk is done at once from there on, and in full by another walk. */
void rcn_sweep(struct rcn_instance *instance, struct rcn_chores chores);
