// SPDX-License-Identifier: GPL-2.0-or-later
/* bgpd's paths, as we speak of them. */
#pragma once

#include "frr/base/bgpd_headers.h"

#include "capi/router.h"
#include "capi/trails.h"

#define rcn_each_path(path, dest)                                                                 \
	for (struct bgp_path_info * (path) = bgp_dest_get_bgp_path_info(dest); (path);            \
	     (path) = (path)->next)

static inline bool rcn_is_local(const struct bgp_path_info *path)
{
	return path->peer == path->peer->bgp->peer_self;
}

/* Out of the running, and so out of bgpd's order. */
static inline bool rcn_is_lost(const struct bgp_path_info *path)
{
	const struct peer *peer = path->peer;

	return BGP_PATH_HOLDDOWN(path) ||
	       (!rcn_is_local(path) && !peer_established(peer->connection) &&
		!CHECK_FLAG(peer->sflags, PEER_STATUS_NSF_WAIT));
}

static inline afi_t rcn_afi_of(struct bgp_dest *dest)
{
	return bgp_dest_table(dest)->afi;
}

static inline struct bgp *rcn_bgp_of(struct bgp_dest *dest)
{
	return bgp_dest_table(dest)->bgp;
}

struct rcn_as_path rcn_as_path_of(const struct attr *attr);

/* Every module_data that we set is a trail. Takes a reference of its own. */
void rcn_trail_store(void **module_data, struct rcn_trail *trail);
int rcn_module_data_ref(void *data);
int rcn_module_data_unref(void *data);
