// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/state/values.h"

#include "frr/base/clock.h"
#include "frr/base/json_member.h"
#include "frr/base/settings.h"

struct in_addr rcn_router_id_of(struct rcn_speaker speaker)
{
	return (struct in_addr){ htonl(speaker.router_id) };
}

const char *rcn_as_text(char text[ASN_STRING_MAX_SIZE], const struct bgp *bgp, as_t asn)
{
	return asn_asn2string(&asn, text, ASN_STRING_MAX_SIZE, bgp->asnotation);
}

const char *rcn_speaker_text(char text[RCN_SPEAKER_STRLEN], const struct bgp *bgp,
			     struct rcn_speaker speaker)
{
	struct in_addr router_id = rcn_router_id_of(speaker);
	char asn[ASN_STRING_MAX_SIZE];

	snprintfrr(text, RCN_SPEAKER_STRLEN, "%pI4 (AS %s)", &router_id,
		   rcn_as_text(asn, bgp, speaker.asn));
	return text;
}

const char *rcn_notice_name(enum rcn_notice_kind kind)
{
	static const char *const names[] = {
		[RCN_SINGLY_CONNECTED_NOTICE] = "singly-connected-router",
		[RCN_MULTIPLY_CONNECTED_NOTICE] = "multiply-connected-router",
		[RCN_LINK_NOTICE] = "link",
		[RCN_NETWORK_NOTICE] = "network",
	};

	return names[kind];
}

struct json_object *rcn_json_speaker(struct rcn_speaker speaker)
{
	struct json_object *json = json_object_new_object();
	struct in_addr router_id = rcn_router_id_of(speaker);

	json_object_int_add(json, "asn", speaker.asn);
	json_object_string_addf(json, "routerId", "%pI4", &router_id);
	return json;
}

/* Ticks are strings: they may not fit the doubles of many JSON readers. */
struct json_object *rcn_json_reading(struct rcn_speaker speaker, uint64_t tick)
{
	struct json_object *json = rcn_json_speaker(speaker);

	json_object_string_addf(json, "tick", "%" PRIu64, tick);
	return json;
}

struct rcn_neighbor_names rcn_names_of_neighbor(uint64_t id)
{
	struct peer *peer = id ? QOBJ_GET_TYPESAFE(id, peer) : NULL;

	if (!peer)
		return (struct rcn_neighbor_names){ .name = id ? "(removed)" : "(self)" };
	return (struct rcn_neighbor_names){ rcn_neighbor_name(peer), peer->hostname, peer->desc };
}

const char *rcn_name_of_neighbor(uint64_t id)
{
	return rcn_names_of_neighbor(id).name;
}

const char *rcn_json_text(struct json_object *json, const char *key)
{
	return json_object_get_string(rcn_json_member(json, key));
}

void rcn_json_time_add(struct json_object *json, const char *key, int64_t time)
{
	int64_t milliseconds = rcn_wall_time(time) / 1000;
	time_t seconds = milliseconds / 1000;
	char text[32];
	struct tm utc;

	strftime(text, sizeof(text), "%FT%T", gmtime_r(&seconds, &utc));
	json_object_string_addf(json, key, "%s.%03d+00:00", text, (int)(milliseconds % 1000));
}

int64_t rcn_whole_seconds(int64_t microseconds)
{
	return (MAX(microseconds, 0) + 999999) / 1000000;
}

struct json_object *rcn_json_cause(const struct rcn_cause *cause)
{
	struct json_object *json = rcn_json_reading(cause->speaker, cause->tick);

	if (cause->notice)
		json_object_string_add(json, "notice", rcn_notice_name(cause->notice));
	json_object_string_add(json, "heardFrom", rcn_name_of_neighbor(cause->teller));
	json_object_int_add(json, "expiresInSeconds",
			    rcn_whole_seconds(cause->expires - rcn_now()));
	return json;
}
