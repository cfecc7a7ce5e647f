// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/trail.h"

#include "frr/state/values.h"

static struct json_object *json_stamp(const struct rcn_stamp *stamp, int hop)
{
	struct json_object *json = rcn_json_reading(stamp->speaker, stamp->tick);

	json_object_int_add(json, "hop", hop);
	if (stamp->run)
		json_object_int_add(json, "run", stamp->run);
	if (stamp->after_gap)
		json_object_boolean_true_add(json, "afterGap");
	if (stamp->link_bypassed)
		json_object_boolean_true_add(json, "linkBypassed");
	if (stamp->hop_bypassed)
		json_object_boolean_true_add(json, "hopBypassed");
	return json;
}

/* The last stamp may be no true one; that goes under a key of its own, if any. */
static void add_stamps(struct json_object *json, const char *key, const char *unclocked_key,
		       const struct rcn_trail *trail)
{
	struct json_object *list = json_object_new_array();
	struct rcn_stamp stamp;
	int hop = 0;

	json_object_object_add(json, key, list);
	for (size_t i = 0; rcn_trail_stamp(trail, i, &stamp); i++) {
		hop += !stamp.same_hop;
		if (!stamp.unclocked)
			json_object_array_add(list, json_stamp(&stamp, hop));
		else if (unclocked_key)
			json_object_object_add(json, unclocked_key,
					       rcn_json_speaker(stamp.speaker));
	}
}

static void print_stamps(struct vty *vty, const struct bgp *bgp, const char *label,
			 const struct rcn_trail *trail)
{
	struct rcn_stamp stamp;

	vty_out(vty, "      RCN %s:", label);
	for (size_t i = 0; rcn_trail_stamp(trail, i, &stamp); i++) {
		char name[RCN_SPEAKER_STRLEN];

		if (i)
			vty_out(vty, stamp.same_hop ? " or" : ",");
		vty_out(vty, "%s %s%s", stamp.after_gap ? " ...," : "",
			rcn_speaker_text(name, bgp, stamp.speaker),
			stamp.unclocked ? " without RCN" : "");
	}
	vty_out(vty, "\n");
}

void rcn_show_trails(struct vty *vty, const struct bgp_path_info *path, struct json_object *json)
{
	struct rcn_trail *own = path->module_data;
	struct rcn_trail *onward = rcn_path_has(path, RCN_BEST) ? rcn_trail_onward(own) : own;

	if (json)
		add_stamps(json, "stamps", "learnedFrom", own);
	else if (own)
		print_stamps(vty, path->peer->bgp, "speakers", own);
	if (json && onward != own)
		add_stamps(json, "stampsSentOn", NULL, onward);
	else if (onward != own)
		print_stamps(vty, path->peer->bgp, "speakers sent on", onward);
}
