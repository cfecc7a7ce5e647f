// SPDX-License-Identifier: GPL-2.0-or-later
/* Our lines in "show bgp ... PREFIX". */
#include "frr/show/show.h"

#include "frr/show/trail.h"

static const char *watch_note(bool watch_only)
{
	return watch_only ? " (watch-only)" : "";
}

static void show_obsolete(struct vty *vty, struct rcn_instance *instance,
			  struct bgp_path_info *path, struct json_object *json)
{
	struct rcn_cause cause;
	bool obsolete = rcn_why_obsolete(instance->core, path->net, path, &cause);

	if (json) {
		json_object_boolean_add(json, "obsolete", obsolete);
		if (obsolete)
			json_object_object_add(json, "cause", rcn_json_cause(&cause));
	} else if (obsolete) {
		char name[RCN_SPEAKER_STRLEN];

		vty_out(vty, "      RCN: obsolete%s, root cause %s, ",
			watch_note(instance->config.watch_only),
			rcn_speaker_text(name, instance->bgp, cause.speaker));
		if (cause.notice)
			vty_out(vty, "%s notice ", rcn_notice_name(cause.notice));
		vty_out(vty, "heard from %s, expires in %" PRId64 " s\n",
			rcn_name_of_neighbor(cause.teller),
			rcn_whole_seconds(cause.expires - rcn_now()));
	}
}

static void show_infeasible(struct vty *vty, struct rcn_instance *instance,
			    struct bgp_path_info *path, struct json_object *json)
{
	struct rcn_infeasibility why = rcn_why_infeasible(instance->core, path->net, path);
	struct json_object *list = json ? json_object_new_array() : NULL;
	int64_t expiry = rcn_whole_seconds(why.expires - rcn_now());

	if (!json)
		vty_out(vty, "      RCN: infeasible%s, ",
			watch_note(instance->config.assertions.watch_only));
	for (size_t i = 0; i < why.conflict_count; i++) {
		const char *name = rcn_name_of_neighbor(why.conflicts_with[i]);

		if (json)
			json_array_string_add(list, name);
		else
			vty_out(vty, "%s %s, ", i ? "with" : "conflicts with", name);
	}
	if (!json) {
		vty_out(vty, "expires in %" PRId64 " s\n", expiry);
		return;
	}
	json_object_object_add(json, "conflictsWith", list);
	json_object_int_add(json, "infeasibleForSeconds", expiry);
}

int rcn_show_path(struct vty *vty, struct bgp_path_info *path, struct json_object *json_path)
{
	bool infeasible = rcn_path_has(path, RCN_INFEASIBLE);
	struct rcn_instance *instance =
		path->module_data || infeasible ? rcn_instance_of(path->net) : NULL;
	struct json_object *json;

	if (!instance)
		return 0;

	json = json_path ? json_object_new_object() : NULL;
	rcn_show_trails(vty, path, json);
	show_obsolete(vty, instance, path, json);
	if (infeasible)
		show_infeasible(vty, instance, path, json);
	if (json) {
		json_object_boolean_add(json, "infeasible", infeasible);
		json_object_boolean_add(json, "lastResort", rcn_path_has(path, RCN_LAST_RESORT));
		json_object_object_add(json_path, "rcn", json);
	}
	return 0;
}
