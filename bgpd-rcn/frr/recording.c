// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/recording.h"

#include "frr/marks.h"
#include "frr/ranking.h"
#include "frr/reporting.h"
#include "frr/session.h"

static uint64_t source_of(const struct bgp_path_info *path)
{
	return rcn_is_local(path) ? 0 : rcn_neighbor_id(path->peer);
}

static struct rcn_path_sketch sketch(const struct bgp_path_info *path)
{
	const struct assegment *first = path->attr->aspath ? path->attr->aspath->segments : NULL;
	struct rcn_path_sketch sketch = { .neighbor = source_of(path) };

	if (first && (first->type == AS_SEQUENCE || first->type == AS_CONFED_SEQUENCE)) {
		sketch.as_path = first->as;
		sketch.length = first->length;
	}
	sketch.shortened = first && (first->next || !sketch.length);
	return sketch;
}

static struct rcn_step step_of(const struct bgp_path_info *path, enum rcn_step_kind kind)
{
	return (struct rcn_step){
		.prefix = rcn_prefix_of(path->net),
		.kind = kind,
		.time = rcn_now(),
		.path = sketch(path),
	};
}

void rcn_record_path(struct rcn_instance *instance, const struct bgp_path_info *path,
		     enum rcn_step_kind kind)
{
	struct rcn_step step;

	if (!(instance->config.has_neighbors || instance->config.assertions.enabled) ||
	    !rcn_history_takes_step(instance->engine, rcn_lately()))
		return;
	step = step_of(path, kind);
	rcn_history_note(instance->engine, &step);
}

void rcn_record_obsolete(struct rcn_instance *instance, const struct bgp_path_info *path)
{
	struct rcn_prefix prefix = rcn_prefix_of(path->net);
	struct rcn_path_sketch sketched = { .neighbor = source_of(path) };
	int64_t now = rcn_lately();

	/* The AS path is far away in memory. */
	if (rcn_history_has_room(instance->engine, now)) {
		sketched = sketch(path);
		now = rcn_now();
	}
	rcn_history_condemned(instance->engine, &prefix, path->module_data, &sketched,
			      rcn_is_lost(path), now);
	rcn_report_soon(instance);
}

void rcn_record_infeasible(struct rcn_instance *instance, const struct bgp_path_info *path,
			   uint64_t conflicts_with)
{
	struct rcn_step step = step_of(path, RCN_STEP_INFEASIBLE);

	if (!rcn_history_takes_step(instance->engine, step.time))
		return;
	step.watch_only = instance->config.assertions.watch_only;
	step.root.neighbor = conflicts_with;
	rcn_history_note(instance->engine, &step);
}

static enum rcn_root_kind kind_of_setback(const struct bgp_path_info *path)
{
	if (!rcn_is_lost(path))
		return RCN_ROOT_WORSE_ROUTE;
	if (rcn_is_local(path))
		return RCN_ROOT_LOCAL_WITHDRAWAL;
	return peer_established(path->peer->connection) ? RCN_ROOT_PLAIN_WITHDRAWAL
							: RCN_ROOT_SESSION_DOWN;
}

void rcn_record_setback(struct rcn_instance *instance, const struct bgp_path_info *path)
{
	struct rcn_prefix prefix = rcn_prefix_of(path->net);

	rcn_history_named(instance->engine, &prefix, kind_of_setback(path), source_of(path),
			  rcn_lately());
	rcn_report_soon(instance);
}

static enum rcn_step_kind fate_of(const struct bgp_path_info *old)
{
	if (!rcn_is_lost(old))
		return RCN_STEP_DISPLACED;
	return rcn_is_gone(old) && kind_of_setback(old) != RCN_ROOT_SESSION_DOWN
		       ? RCN_STEP_WITHDRAWN
		       : RCN_STEP_LOST;
}

void rcn_record_selection(struct rcn_instance *instance, const struct bgp_path_info_pair *best)
{
	bool moved = best->old != best->new;

	if (rcn_history_skips_selection(instance->engine, !best->old, instance->bgp->mq->size,
					rcn_lately()))
		return;
	if (moved && best->old)
		rcn_record_path(instance, best->old, fate_of(best->old));
	if (best->new && (moved || CHECK_FLAG(best->new->flags, BGP_PATH_ATTR_CHANGED)))
		rcn_record_path(instance, best->new, RCN_STEP_CHOSEN);
	else if (moved && best->old)
		rcn_record_path(instance, best->old, RCN_STEP_UNREACHABLE);
}
