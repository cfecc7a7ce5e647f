// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/state/phrases.h"

struct rcn_phrase rcn_phrase(const char *format, ...)
{
	struct rcn_phrase made;
	va_list arguments;

	va_start(arguments, format);
	vsnprintfrr(made.text, sizeof(made.text), format, arguments);
	va_end(arguments);
	return made;
}

struct rcn_phrase rcn_speaker_phrase(const struct bgp *bgp, struct rcn_speaker speaker)
{
	struct rcn_phrase made;

	rcn_speaker_text(made.text, bgp, speaker);
	return made;
}

struct rcn_phrase rcn_plain(const char *bytes)
{
	struct rcn_phrase made;

	rcn_plain_text(made.text, bytes);
	return made;
}

struct rcn_phrase rcn_neighbor_phrase(uint64_t id)
{
	struct rcn_neighbor_names names = rcn_names_of_neighbor(id);

	if (!id)
		return rcn_phrase("this router");
	if (!names.hostname && !names.description)
		return rcn_plain(names.name);
	return rcn_phrase("%s (%s%s%s)", rcn_plain(names.name).text,
			  rcn_plain(names.hostname).text,
			  names.hostname && names.description ? ", " : "",
			  rcn_plain(names.description).text);
}

void rcn_json_neighbor_add(struct json_object *parent, const char *key, uint64_t id)
{
	struct rcn_neighbor_names names = rcn_names_of_neighbor(id);
	struct json_object *json;

	if (!id)
		return;
	json = json_object_new_object();
	json_object_string_add(json, "name", rcn_plain(names.name).text);
	if (names.hostname)
		json_object_string_add(json, "hostname", rcn_plain(names.hostname).text);
	if (names.description)
		json_object_string_add(json, "description", rcn_plain(names.description).text);
	json_object_object_add(parent, key, json);
}

struct rcn_phrase rcn_root_phrase(const struct bgp *bgp, const struct rcn_root_cause *root)
{
	struct rcn_phrase speaker = rcn_speaker_phrase(bgp, root->speaker),
			  other = rcn_speaker_phrase(bgp, root->other);
	struct rcn_phrase neighbor = rcn_neighbor_phrase(root->neighbor);
	struct rcn_phrase heard =
		root->neighbor ? rcn_phrase(" Heard from %s.", neighbor.text) : rcn_plain("");

	switch (root->kind) {
	case RCN_ROOT_ROUTE:
		return rcn_phrase("%s lost its route, or the route got worse.%s", speaker.text,
				  heard.text);
	case RCN_ROOT_LINK:
		return rcn_phrase("%s lost its link to %s.%s", speaker.text, other.text,
				  heard.text);
	case RCN_ROOT_ROUTER:
		return rcn_phrase("%s is dead, says %s.%s", speaker.text, other.text, heard.text);
	case RCN_ROOT_NETWORK:
		return rcn_phrase("%s stopped originating the route.%s", speaker.text, heard.text);
	case RCN_ROOT_SESSION_DOWN:
		return rcn_phrase("%s, this router, lost its session with %s.", speaker.text,
				  neighbor.text);
	case RCN_ROOT_LOCAL_WITHDRAWAL:
		return rcn_phrase("%s, this router, stopped originating the route.", speaker.text);
	case RCN_ROOT_PLAIN_WITHDRAWAL:
		return rcn_phrase(
			"%s, this router, lost the route from %s, and heard of no cause.",
			speaker.text, neighbor.text);
	case RCN_ROOT_WORSE_ROUTE:
		break;
	}
	return rcn_phrase(
		"%s, this router, saw the route from %s get worse, and heard of no cause.",
		speaker.text, neighbor.text);
}
