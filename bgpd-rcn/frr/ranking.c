// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/ranking.h"

void rcn_append_path(struct bgp_path_info ***darr, struct bgp_path_info *path)
{
	*darr_append(*darr) = path; /* NOLINT(bugprone-sizeof-expression): it holds pointers */
}

static void sort_again(struct bgp *bgp, struct bgp_path_info *path)
{
	bgp_process(bgp, path->net, path, bgp_dest_table(path->net)->afi, SAFI_UNICAST);
}

void rcn_reselect(struct rcn_instance *instance, struct bgp_path_info *path)
{
	if (CHECK_FLAG(path->flags, BGP_PATH_SELECTED))
		SET_FLAG(path->flags, RCN_PATH_REVISIT);
	sort_again(instance->bgp, path);
}

bool rcn_is_lost(const struct bgp_path_info *path)
{
	const struct peer *peer = path->peer;

	return BGP_PATH_HOLDDOWN(path) ||
	       (peer != peer->bgp->peer_self && !peer_established(peer->connection) &&
		!CHECK_FLAG(peer->sflags, PEER_STATUS_NSF_WAIT));
}

static bool has_a_place(const struct bgp_path_info *path)
{
	return !CHECK_FLAG(path->flags, BGP_PATH_UNSORTED) && !rcn_is_lost(path);
}

bool rcn_beats(struct bgp *bgp, struct bgp_path_info *path, struct bgp_path_info *other, int *ties)
{
	afi_t afi = bgp_dest_table(other->net)->afi;
	enum bgp_path_selection_reason reason;
	char debug_prefix[PREFIX2STR_BUFFER] = "";

	return bgp_path_info_cmp(bgp, path, other, ties, &bgp->maxpaths[afi][SAFI_UNICAST], false,
				 debug_prefix, afi, SAFI_UNICAST, &reason);
}

static struct bgp_path_info *behind(struct bgp_dest *dest, struct bgp_path_info *path)
{
	return path ? path->next : bgp_dest_get_bgp_path_info(dest);
}

static void join(struct bgp_dest *dest, struct bgp_path_info *first, struct bgp_path_info *second)
{
	if (first)
		first->next = second;
	else
		bgp_dest_set_bgp_path_info(dest, second);
	if (second)
		second->prev = first;
}

/* The paths are in at most two sorted runs, the marked and the freed: one walk for each. */
static void merge(struct bgp *bgp, struct bgp_dest *dest, struct bgp_path_info **paths)
{
	struct bgp_path_info **each, *last = NULL, *next;
	int ties;

	darr_foreach_p (paths, each)
		join(dest, (*each)->prev, (*each)->next);
	darr_foreach_p (paths, each) {
		if (last && rcn_beats(bgp, *each, last, &ties))
			last = NULL;
		while ((next = behind(dest, last)) &&
		       !(has_a_place(next) && rcn_beats(bgp, *each, next, &ties)))
			last = next;
		join(dest, last, *each);
		join(dest, *each, next);
		last = *each;
	}
}

/* bgpd would insert each from the front, which for half of a route server's paths is quadratic. */
void rcn_reselect_all(struct rcn_instance *instance, struct bgp_path_info **moved)
{
	struct bgp_path_info **each, **placed = NULL;

	darr_foreach_p (moved, each) {
		if (has_a_place(*each) && !CHECK_FLAG((*each)->flags, BGP_PATH_SELECTED))
			rcn_append_path(&placed, *each);
		else
			rcn_reselect(instance, *each);
	}
	if (placed) {
		struct bgp_dest *dest = placed[0]->net;
		struct bgp_path_info *best = rcn_selected_path(dest);

		merge(instance->bgp, dest, placed);
		/* bgpd looks for the old best at the front, and chooses only if it has had to
		 * sort. */
		sort_again(instance->bgp, best ? best : placed[0]);
	}
	darr_free(placed);
	darr_free(moved);
}
