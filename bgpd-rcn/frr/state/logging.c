// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/state/logging.h"

#include "frr/base/prefixes.h"
#include "frr/base/settings.h"
#include "frr/state/phrases.h"

#define LEFT_OUT_DELAY_SECONDS 10

static struct rcn_phrase show_command(const struct bgp *bgp, const char *words)
{
	const char *kind = bgp->inst_type == BGP_INSTANCE_TYPE_VIEW ? "view" : "vrf";

	return bgp->name ? rcn_phrase("\"show bgp %s %s %s\"", kind, bgp->name, words)
			 : rcn_phrase("\"show bgp %s\"", words);
}

static void log_left_out(struct event *event)
{
	static const char *const series[][2] = {
		[RCN_LOG_OF_ROOT_CAUSES] = { "root cause", "rcn events" },
		[RCN_LOG_OF_REROUTES] = { "reroute", "rcn fast-reroute" },
	};
	struct rcn_instance *instance = EVENT_ARG(event);

	for (enum rcn_log log = 0; log < RCN_LOGS; log++) {
		uint64_t count = rcn_log_take_left_out(instance->core, log);

		if (count)
			zlog_info("RCN: %" PRIu64 " more %s%s in %s came too fast to log. See %s",
				  count, series[log][0], count == 1 ? "" : "s",
				  instance->bgp->name_pretty,
				  show_command(instance->bgp, series[log][1]).text);
	}
}

static bool admits(struct rcn_instance *instance, enum rcn_log log, uint64_t id)
{
	if (!instance->reports.t_left_out)
		event_add_timer(bm->master, log_left_out, instance, LEFT_OUT_DELAY_SECONDS,
				&instance->reports.t_left_out);
	return rcn_log_admits(instance->core, log, id);
}

static struct rcn_phrase advice(const struct bgp *bgp, const struct rcn_root_cause *root)
{
	switch (root->kind) {
	case RCN_ROOT_ROUTE:
	case RCN_ROOT_NETWORK:
		return rcn_plain("The log of the router that is named first has the reason");
	case RCN_ROOT_LINK:
		return rcn_plain("Check that link");
	case RCN_ROOT_ROUTER:
		return rcn_plain("Check the dead router");
	case RCN_ROOT_SESSION_DOWN:
		return rcn_phrase(
			"%s has the reason",
			show_command(bgp, rcn_phrase("neighbors %s",
						     rcn_name_of_neighbor(root->neighbor))
						  .text)
				.text);
	case RCN_ROOT_LOCAL_WITHDRAWAL:
		return rcn_plain(
			"If that was not meant, check what it redistributes or aggregates");
	case RCN_ROOT_PLAIN_WITHDRAWAL:
	case RCN_ROOT_WORSE_ROUTE:
		break;
	}
	return rcn_plain("Look at that neighbor, or beyond it");
}

static struct rcn_phrase extent(const struct rcn_event *event)
{
	struct prefix first = rcn_frr_prefix(&event->first_prefix);

	if (!event->prefixes)
		return rcn_plain("no prefix here");
	if (event->prefixes == 1)
		return rcn_phrase("%pFX", &first);
	return rcn_phrase("%pFX and %" PRIu64 " more", &first, event->prefixes - 1);
}

void rcn_log_root_cause(struct rcn_instance *instance, const struct rcn_event *event)
{
	const struct bgp *bgp = instance->bgp;

	if (admits(instance, RCN_LOG_OF_ROOT_CAUSES, event->id))
		zlog_info("RCN: root cause in %s: %s So far it affects %s. %s", bgp->name_pretty,
			  rcn_root_phrase(bgp, &event->root).text, extent(event).text,
			  advice(bgp, &event->root).text);
}

void rcn_log_reroute(struct rcn_instance *instance, const struct rcn_reroute *reroute,
		     const char *text)
{
	struct rcn_phrase took = {};

	if (!admits(instance, RCN_LOG_OF_REROUTES, reroute->id))
		return;
	if (reroute->duration >= 0)
		took = rcn_phrase(" That took %.1f ms.", (double)reroute->duration / 1000);
	zlog_info("RCN: reroute in %s: %s%s %s says what is still protected",
		  instance->bgp->name_pretty, text, took.text,
		  show_command(instance->bgp, "rcn fast-reroute").text);
}
