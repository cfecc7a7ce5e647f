// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/request.h"

static int answer_for(struct rcn_request request, struct bgp *bgp, rcn_answer *answer)
{
	request.bgp = bgp;
	request.instance = rcn_instance_find(bgp);
	return answer(&request);
}

static void introduce(const struct rcn_request *request, const struct bgp *bgp, bool is_first)
{
	struct json_object *name = json_object_new_string(rcn_instance_name(bgp));

	if (request->json)
		vty_out(request->vty, "%s%s:", is_first ? "" : ",",
			json_object_to_json_string(name));
	else if (!request->is_silent)
		vty_out(request->vty, "%sInstance %s:\n", is_first ? "" : "\n",
			rcn_instance_name(bgp));
	json_object_free(name);
}

static int answer_for_all(struct rcn_request request, rcn_answer *answer)
{
	struct listnode *node;
	bool is_first = true;
	struct bgp *bgp;

	request.is_one_of_all = true;
	vty_out(request.vty, "%s", request.json ? "{\n" : "");
	for (ALL_LIST_ELEMENTS_RO(bm->bgp, node, bgp)) {
		if (IS_BGP_INSTANCE_HIDDEN(bgp) || CHECK_FLAG(bgp->vrf_flags, BGP_VRF_AUTO))
			continue;
		introduce(&request, bgp, is_first);
		answer_for(request, bgp, answer);
		is_first = false;
	}
	vty_out(request.vty, "%s", request.json ? "}\n" : "");
	return CMD_SUCCESS;
}

int rcn_answer_command(struct vty *vty, int argc, struct cmd_token *argv[], rcn_answer *answer)
{
	bool is_named = !strmatch(argv[2]->text, "rcn");
	const char *name = is_named ? argv[3]->arg : VRF_DEFAULT_NAME;
	int word = is_named ? 5 : 3;
	struct bgp *bgp = rcn_bgp_named(name);
	struct rcn_request request = {
		.vty = vty,
		.json = strmatch(argv[argc - 1]->text, "json"),
		.is_silent = strmatch(argv[0]->text, "clear"),
		.word = argv[word]->text,
	};

	if (word + 1 + request.json < argc)
		request.argument = argv[word + 1]->arg;
	if (strmatch(name, "all"))
		return answer_for_all(request, answer);
	if (bgp || strmatch(name, VRF_DEFAULT_NAME))
		return answer_for(request, bgp, answer);
	return rcn_refuse(&request, "No such BGP instance", "There is no BGP instance", name);
}

int rcn_refuse(const struct rcn_request *request, const char *warning, const char *text,
	       const char *name)
{
	if (request->json)
		vty_out(request->vty, "{\"warning\":\"%s\"}\n", warning);
	else
		vty_out(request->vty, "%% %s %s\n", text, name);
	return CMD_WARNING;
}

bool rcn_requested_prefix(const struct rcn_request *request, struct prefix *p, bool *is_address)
{
	if (!str2prefix(request->argument, p)) {
		rcn_refuse(request, "Malformed prefix", "Malformed prefix", request->argument);
		return false;
	}
	apply_mask(p);
	*is_address = !strchr(request->argument, '/');
	return true;
}

int rcn_neighbor_width(const struct bgp *bgp, int least)
{
	struct listnode *node;
	struct peer *peer;

	if (bgp)
		for (ALL_LIST_ELEMENTS_RO(bgp->peer, node, peer))
			least = MAX(least, (int)strlen(rcn_neighbor_name(peer)));
	return least;
}

void rcn_show_number(struct vty *vty, struct json_object *json, const char *key, const char *label,
		     uint64_t value)
{
	if (json)
		json_object_int_add(json, key, (int64_t)value);
	else
		vty_out(vty, "  %-24s  %-41s %" PRIu64 "\n", key, label, value);
}
