// SPDX-License-Identifier: GPL-2.0-or-later
/* bgpd's order of preference, and how paths whose marks have changed get back into it. */
#include "frr/base/paths.h"

void rcn_table_select(struct bgp_dest *dest, struct bgp_path_info *moved)
{
	if (bgp_dest_has_bgp_path_info_data(dest))
		bgp_process(rcn_bgp_of(dest), dest, moved, rcn_afi_of(dest), SAFI_UNICAST);
}

static bool has_a_place(const struct bgp_path_info *path)
{
	return !CHECK_FLAG(path->flags, BGP_PATH_UNSORTED) && !rcn_is_lost(path);
}

/* "ties" tells whether the two could share a multipath group. */
static bool beats(struct bgp_path_info *path, struct bgp_path_info *other, int *ties)
{
	struct bgp *bgp = rcn_bgp_of(other->net);
	afi_t afi = rcn_afi_of(other->net);
	enum bgp_path_selection_reason reason;
	char debug_prefix[PREFIX2STR_BUFFER] = "";

	return bgp_path_info_cmp(bgp, path, other, ties, &bgp->maxpaths[afi][SAFI_UNICAST], false,
				 debug_prefix, afi, SAFI_UNICAST, &reason);
}

bool rcn_path_is_as_good(struct bgp_path_info *path, struct bgp_path_info *other)
{
	int ties;

	return beats(path, other, &ties) || ties;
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
static void merge(struct bgp_dest *dest, struct bgp_path_info **paths)
{
	struct bgp_path_info **each, *last = NULL, *next;
	int ties;

	darr_foreach_p (paths, each)
		join(dest, (*each)->prev, (*each)->next);
	darr_foreach_p (paths, each) {
		if (last && beats(*each, last, &ties))
			last = NULL;
		while ((next = rcn_table_next_path(dest, last)) &&
		       !(has_a_place(next) && beats(*each, next, &ties)))
			last = next;
		join(dest, last, *each);
		join(dest, *each, next);
		last = *each;
	}
}

/* bgpd would insert each from the front, which for half of a route server's paths is quadratic. */
void rcn_table_select_all(struct bgp_dest *dest, size_t count,
			  struct bgp_path_info *(*path_at)(size_t index, const void *moved),
			  const void *moved)
{
	struct bgp_path_info **placed = NULL;

	for (size_t index = 0; index < count; index++) {
		struct bgp_path_info *path = path_at(index, moved);

		if (has_a_place(path) && !rcn_path_has(path, RCN_BEST))
			*darr_append(placed) = path; /* NOLINT(bugprone-sizeof-expression) */
		else
			rcn_table_select(dest, path);
	}
	if (!placed)
		return;

	merge(dest, placed);
	/* bgpd looks for the old best at the front, and chooses only if it has had to sort. */
	rcn_table_select(dest, rcn_table_first_with(dest, RCN_BEST) ?: placed[0]);
	darr_free(placed);
}
