// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/routing/select.h"

#include "frr/base/instance.h"
#include "frr/base/releases.h"
#include "frr/routing/prefetch.h"
#include "frr/routing/tidying.h"

int rcn_selection_queued(struct bgp *bgp, struct bgp_dest *dest, struct bgp_path_info *path)
{
	struct rcn_instance *instance = path ? rcn_instance_of(dest) : NULL;

	if (instance)
		rcn_on_selection_queued(instance->core, dest, path,
					rcn_packet_being_parsed(path->peer) || instance->draining);
	return 0;
}

int rcn_selection_starting(struct bgp *bgp, struct bgp_dest *dest)
{
	struct rcn_instance *instance = rcn_instance_of(dest);

	if (instance && instance->config.has_neighbors)
		rcn_prefetch_selections(bgp);
	if (instance)
		rcn_on_selection_starting(instance->core, dest);
	return 0;
}

int rcn_selection_done(struct bgp *bgp, struct bgp_dest *dest, struct bgp_path_info_pair *best)
{
	struct rcn_instance *instance = rcn_instance_of(dest);
	bool is_lost = best->old && !best->new;

	if (instance && is_lost && rcn_puts_off_tidying(instance->core, bgp->mq->size))
		rcn_tidy_later(instance, dest);
	return instance && rcn_on_selection_done(instance->core, dest, best->old, best->new);
}
