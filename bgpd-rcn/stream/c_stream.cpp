// SPDX-License-Identifier: GPL-2.0-or-later
#include "stream/c_stream.h"

#include <arpa/inet.h>
#include <google/protobuf/util/time_util.h>

#include "core/base/plain_text.h"
#include "stream/recorder.h"

using namespace rcn::stream;

struct rcn_stream {
    Recorder recorder;
    bgpd_rcn::Record counters{};
};

namespace {

static_assert(RCN_TO_TCP == static_cast<int>(Destination::Kind::tcp));
static_assert(RCN_ROOT_WORSE_ROUTE + 1 == static_cast<int>(bgpd_rcn::RootCause::WORSE_ROUTE));
static_assert(RCN_BY_RECOVERY + 1 == static_cast<int>(bgpd_rcn::Reroute::RECOVERY));

Destination destination_of(const rcn_stream_settings* settings) {
    return {static_cast<Destination::Kind>(settings->destination), settings->target,
            settings->port};
}

Recorder::Timestamp timestamp(int64_t microseconds) {
    return google::protobuf::util::TimeUtil::MicrosecondsToTimestamp(microseconds);
}

std::string plain(const char* bytes) {
    return rcn::plain_text(bytes == nullptr ? "" : bytes, RCN_PLAIN_TEXT_SIZE - 1);
}

std::string address_text(int family, const void* address) {
    std::array<char, INET6_ADDRSTRLEN> text{};
    return inet_ntop(family, address, text.data(), text.size());
}

void fill(bgpd_rcn::Speaker* message, const rcn_speaker& speaker) {
    const std::uint32_t router_id = htonl(speaker.router_id);
    message->set_asn(speaker.asn);
    message->set_router_id(address_text(AF_INET, &router_id));
}

std::string prefix_text(const rcn_prefix& prefix) {
    return address_text(prefix.ipv6 ? AF_INET6 : AF_INET, prefix.address) + "/" +
           std::to_string(prefix.length);
}

}  // namespace

rcn_stream* rcn_stream_new(const rcn_stream_settings* settings, int64_t now) noexcept {
    auto* stream = new rcn_stream{Recorder{destination_of(settings)}};
    *stream->recorder.source().mutable_started() = timestamp(now);
    rcn_stream_configure(stream, settings);
    return stream;
}

void rcn_stream_free(rcn_stream* stream, bool patience) noexcept {
    if (patience) {
        stream->recorder.writer().finish(std::chrono::milliseconds{500});
    }
    delete stream;
}

void rcn_stream_configure(rcn_stream* stream, const rcn_stream_settings* settings) noexcept {
    stream->recorder.writer().set_destination(destination_of(settings));
    stream->recorder.set_limit(std::size_t{settings->buffer_kib} * 1024);
}

void rcn_stream_set_source(rcn_stream* stream, const rcn_stream_source* source) noexcept {
    bgpd_rcn::Source& message = stream->recorder.source();
    fill(message.mutable_speaker(), source->speaker);
    message.set_vrf(plain(source->vrf));
    message.set_hostname(plain(source->hostname));
}

void rcn_stream_root_cause(rcn_stream* stream, const rcn_event* event,
                           const rcn_neighbor_names* neighbor, int64_t now) noexcept {
    const rcn_root_cause& root = event->root;
    bgpd_rcn::Record record;
    bgpd_rcn::RootCause& body = *record.mutable_root_cause();
    body.set_id(event->id);
    body.set_kind(static_cast<bgpd_rcn::RootCause::Kind>(root.kind + 1));
    fill(body.mutable_speaker(), root.speaker);
    body.set_tick(root.tick);
    if (root.kind == RCN_ROOT_LINK) {
        fill(body.mutable_far_end(), root.other);
    } else if (root.kind == RCN_ROOT_ROUTER) {
        fill(body.mutable_reported_by(), root.other);
    }
    if (root.neighbor != 0) {
        body.mutable_neighbor()->set_name(plain(neighbor->name));
        body.mutable_neighbor()->set_hostname(plain(neighbor->hostname));
        body.mutable_neighbor()->set_description(plain(neighbor->description));
    }
    *body.mutable_first_seen() = timestamp(event->first_seen);
    *body.mutable_last_seen() = timestamp(event->last_seen);
    body.set_prefixes(event->prefixes);
    if (event->prefixes > 0) {
        body.set_first_prefix(prefix_text(event->first_prefix));
    }
    body.set_paths_skipped(event->paths_skipped);
    body.set_paths_avoidable(event->paths_avoidable);
    body.set_is_update(event->reported);
    stream->recorder.write(std::move(record), timestamp(now));
}

void rcn_stream_reroute(rcn_stream* stream, const rcn_reroute* reroute, const char* text,
                        int64_t now) noexcept {
    bgpd_rcn::Record record;
    bgpd_rcn::Reroute& body = *record.mutable_reroute();
    body.set_id(reroute->id);
    body.set_trigger(static_cast<bgpd_rcn::Reroute::Trigger>(reroute->trigger + 1));
    *body.mutable_time() = timestamp(reroute->time);
    body.set_groups(reroute->groups);
    body.set_prefixes(reroute->prefixes);
    body.set_prefixes_dropped(reroute->prefixes_dropped);
    body.set_duration_us(static_cast<std::uint64_t>(std::max<int64_t>(reroute->duration, 0)));
    body.set_watch_only(reroute->watch_only);
    body.set_text(plain(text));
    if (reroute->trigger == RCN_BY_NOTICE) {
        fill(body.mutable_speaker(), reroute->root.speaker);
        body.set_tick(reroute->root.tick);
    }
    stream->recorder.write(std::move(record), timestamp(now));
}

void rcn_stream_mrai_change(rcn_stream* stream, const rcn_mrai_state* before,
                            const rcn_mrai_state* after, int64_t now) noexcept {
    bgpd_rcn::Record record;
    bgpd_rcn::MraiChange& body = *record.mutable_mrai_change();
    body.set_level(static_cast<std::uint32_t>(after->level));
    body.set_previous_level(static_cast<std::uint32_t>(before->level));
    body.set_interval_ms(static_cast<std::uint32_t>(after->interval));
    body.set_previous_interval_ms(static_cast<std::uint32_t>(before->interval));
    body.set_unfinished_work_ms(after->unfinished_work);
    body.set_degree(static_cast<std::uint32_t>(after->degree));
    stream->recorder.write(std::move(record), timestamp(now));
}

void rcn_stream_add_counter(rcn_stream* stream, const char* name, uint64_t value) noexcept {
    (*stream->counters.mutable_counters()->mutable_values())[name] = value;
}

void rcn_stream_counters(rcn_stream* stream, int64_t since, int64_t now) noexcept {
    *stream->counters.mutable_counters()->mutable_since() = timestamp(since);
    stream->recorder.write(std::exchange(stream->counters, {}), timestamp(now));
}

void rcn_stream_lose(rcn_stream* stream, uint64_t records, int64_t now) noexcept {
    stream->recorder.lose(records, timestamp(now));
}

void rcn_stream_close_gap(rcn_stream* stream, int64_t now) noexcept {
    stream->recorder.close_gap(timestamp(now));
}

rcn_stream_status rcn_stream_status_of(rcn_stream* stream) noexcept {
    if (stream == nullptr) {
        return {};
    }
    const Writer::Status status = stream->recorder.writer().status();
    return {status.connected, status.error, stream->recorder.state()};
}

void rcn_stream_clear_counters(rcn_stream* stream) noexcept { stream->recorder.clear_counters(); }
