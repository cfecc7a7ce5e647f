// SPDX-License-Identifier: GPL-2.0-or-later
#include "frr/state/reporting.h"

#include "frr/base/clock.h"
#include "frr/base/settings.h"
#include "frr/state/counters.h"
#include "frr/state/history_json.h"
#include "frr/state/logging.h"
#include "frr/state/reroute_json.h"
#include "frr/state/values.h"
#include "frr/state/yang_json.h"

/* Long enough that most events are over, and take one record. */
#define REPORT_DELAY_MSEC 250
/* Neighbours choose how many causes there are, and a notification costs far more than one. */
#define NOTIFICATIONS_A_REPORT 25

static int64_t wall_now(void)
{
	return rcn_wall_time(rcn_now());
}

static bool notify(const struct rcn_instance *instance, const struct rcn_event *event)
{
	struct json_object *json = rcn_json_event(instance->bgp, event);
	bool sent;

	json_object_string_add(json, "vrf", rcn_instance_name(instance->bgp));
	sent = rcn_send_notification("/bgpd-rcn:root-cause", json);
	json_object_free(json);
	return sent;
}

static void report_event(const struct rcn_event *event, void *arg)
{
	struct rcn_instance *instance = arg;
	struct rcn_reports *reports = &instance->reports;

	if (!event->reported)
		rcn_log_root_cause(instance, event);
	if (reports->stream) {
		struct rcn_neighbor_names names = rcn_names_of_neighbor(event->root.neighbor);
		struct rcn_event dated = *event;

		dated.first_seen = rcn_wall_time(event->first_seen);
		dated.last_seen = rcn_wall_time(event->last_seen);
		rcn_stream_root_cause(reports->stream, &dated, &names, wall_now());
	}
	if (!event->reported && rcn_notifications_have_readers() &&
	    (reports->notified++ >= NOTIFICATIONS_A_REPORT || !notify(instance, event)))
		reports->notifications_dropped++;
}

static void report_reroute(const struct rcn_reroute *reroute, void *arg)
{
	struct rcn_instance *instance = arg;
	struct json_object *json = rcn_json_reroute(instance, reroute);
	struct rcn_reroute dated = *reroute;

	rcn_log_reroute(instance, reroute, rcn_json_text(json, "text"));
	dated.time = rcn_wall_time(reroute->time);
	if (instance->reports.stream)
		rcn_stream_reroute(instance->reports.stream, &dated, rcn_json_text(json, "text"),
				   wall_now());
	json_object_free(json);
}

/* The host name can change, and nobody tells us. */
static void describe_source(struct rcn_instance *instance)
{
	struct rcn_stream_source source = { rcn_self(instance->core),
					    rcn_instance_name(instance->bgp), cmd_hostname_get() };

	rcn_stream_set_source(instance->reports.stream, &source);
}

static void report_news(struct rcn_instance *instance)
{
	struct rcn_reports *reports = &instance->reports;
	uint64_t missed = rcn_history_take_missed(instance->core);

	if (reports->stream)
		rcn_stream_lose(reports->stream, missed, wall_now());
	reports->notified = 0;
	rcn_take_news(instance->core, report_event, instance);
	rcn_for_each_reroute(instance->core, true, report_reroute, instance);
}

static void report(struct event *event)
{
	report_news(EVENT_ARG(event));
}

void rcn_report_soon(struct rcn_instance *instance)
{
	if (!instance->reports.t_news)
		event_add_timer_msec(bm->master, report, instance, REPORT_DELAY_MSEC,
				     &instance->reports.t_news);
}

void rcn_report_mrai(struct rcn_instance *instance)
{
	struct rcn_reports *reports = &instance->reports;
	struct rcn_mrai_state now = rcn_mrai_get_state(instance->mrai);

	if (reports->stream &&
	    (now.level != reports->mrai.level || now.interval != reports->mrai.interval))
		rcn_stream_mrai_change(reports->stream, &reports->mrai, &now, wall_now());
	reports->mrai = now;
}

static void report_counters(struct rcn_instance *instance)
{
	struct json_object *counters = rcn_json_counters(instance);
	struct rcn_stream *stream = instance->reports.stream;

	json_object_object_foreach (counters, name, value)
		rcn_stream_add_counter(stream, name, json_object_get_int64(value));
	json_object_free(counters);
	rcn_stream_counters(stream, rcn_wall_time(instance->counting_since), wall_now());
	instance->reports.seconds_since_counters = 0;
}

static void log_change(struct rcn_instance *instance, int error)
{
	struct rcn_reports *reports = &instance->reports;
	const char *target = reports->settings.target;

	if (error && !reports->failing)
		zlog_warn(
			"RCN: cannot stream events to %s: %s. Trying on; see \"show bgp rcn stream\"",
			target, safe_strerror(error));
	else if (!error && reports->failing)
		zlog_notice("RCN: streaming events to %s again", target);
	reports->failing = error != 0;
}

static void tend_stream(struct event *event)
{
	struct rcn_instance *instance = EVENT_ARG(event);
	struct rcn_reports *reports = &instance->reports;
	struct rcn_stream_status status = rcn_stream_status_of(reports->stream);
	uint32_t interval = instance->config.stream.counter_interval;

	log_change(instance, status.error);
	describe_source(instance);
	/* Counters are totals, so they can wait, and leave the buffer to root causes. */
	if (interval && ++reports->seconds_since_counters >= interval &&
	    !status.state.records_waiting)
		report_counters(instance);
	rcn_stream_close_gap(reports->stream, wall_now());
	event_add_timer(bm->master, tend_stream, instance, 1, &reports->t_tend);
}

static void close_stream(struct rcn_instance *instance)
{
	struct rcn_reports *reports = &instance->reports;

	if (!reports->stream)
		return;
	report_news(instance);
	rcn_stream_close_gap(reports->stream, wall_now());
	rcn_stream_free(reports->stream, bm->terminating);
	reports->stream = NULL;
	reports->failing = false;
	event_cancel(&reports->t_tend);
}

struct rcn_stream_settings rcn_stream_settings_of(const struct rcn_config *config)
{
	const char *const targets[] = {
		[RCN_TO_FILE] = config->stream.file,
		[RCN_TO_UNIX_SOCKET] = config->stream.unix_socket,
		[RCN_TO_TCP] = config->stream.tcp.address,
	};
	struct rcn_stream_settings settings = {
		.port = config->stream.tcp.port,
		.buffer_kib = config->stream.buffer,
	};

	for (enum rcn_destination kind = RCN_TO_FILE; kind <= RCN_TO_TCP; kind++)
		if (targets[kind][0]) {
			settings.destination = kind;
			strlcpy(settings.target, targets[kind], sizeof(settings.target));
		}
	return settings;
}

void rcn_reports_follow_config(struct rcn_instance *instance)
{
	struct rcn_reports *reports = &instance->reports;
	const struct rcn_stream_settings *settings = &reports->settings;

	reports->settings = rcn_stream_settings_of(&instance->config);
	if (settings->destination == RCN_TO_NOWHERE) {
		close_stream(instance);
		return;
	}
	if (!reports->stream) {
		reports->stream = rcn_stream_new(settings, wall_now());
		/* So that a collector hears from us at once. */
		reports->seconds_since_counters = UINT16_MAX;
		event_add_timer(bm->master, tend_stream, instance, 0, &reports->t_tend);
	}
	rcn_stream_configure(reports->stream, settings);
	describe_source(instance);
}

void rcn_reports_end(struct rcn_instance *instance)
{
	close_stream(instance);
	event_cancel(&instance->reports.t_news);
	event_cancel(&instance->reports.t_left_out);
}
