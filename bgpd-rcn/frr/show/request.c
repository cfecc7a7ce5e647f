// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/show/request.h"

bool rcn_parse_request(struct rcn_request *request, struct vty *vty, int argc,
		       struct cmd_token *argv[])
{
	const char *name = strmatch(argv[2]->text, "rcn") ? VRF_DEFAULT_NAME : argv[3]->arg;

	*request = (struct rcn_request){
		.vty = vty,
		.json = strmatch(argv[argc - 1]->text, "json"),
		.bgp = rcn_bgp_named(name),
	};
	request->instance = rcn_instance_find(request->bgp);
	if (request->bgp || strmatch(name, VRF_DEFAULT_NAME))
		return true;

	if (request->json)
		vty_out(vty, "{\"warning\":\"No such BGP instance\"}\n");
	else
		vty_out(vty, "%% There is no BGP instance %s\n", name);
	return false;
}

void rcn_show_number(struct vty *vty, struct json_object *json, const char *key, const char *label,
		     uint64_t value)
{
	if (json)
		json_object_int_add(json, key, (int64_t)value);
	else
		vty_out(vty, "  %-40s %" PRIu64 "\n", label, value);
}
