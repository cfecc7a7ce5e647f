// SPDX-License-Identifier: GPL-2.0-or-later
#include "capi/router.h"

#include "capi/handles.h"

namespace rcn {
namespace {

static_assert(RCN_STALE == static_cast<int>(Flag::stale));
static_assert(RCN_PASSIVE == static_cast<int>(Stamping::passive));
static_assert(RCN_TIMERS == timer_count);
static_assert(RCN_FALSELY_ANNOUNCED_DEAD == static_cast<int>(Report::falsely_announced_dead));

}  // namespace

void* allocate(Memory kind, std::size_t size) {
    return rcn_host_allocate(static_cast<int>(kind), size);
}

void release(Memory kind, void* block) noexcept { rcn_host_release(static_cast<int>(kind), block); }

DestId Bgpd::find(const Prefix& prefix) {
    const rcn_prefix sought = to_c(prefix);
    return from_c(rcn_table_find(instance_, &sought));
}

Prefix Bgpd::prefix(DestId dest) { return from_c(rcn_prefix_of(to_c(dest))); }

bool Bgpd::walk(bool ipv6, const std::optional<Prefix>& after, const Visitor& visit) {
    const rcn_prefix last = to_c(after.value_or(Prefix{}));
    const auto call = [](bgp_dest* dest, const void* visitor) {
        return (*static_cast<const Visitor*>(visitor))(from_c(dest));
    };
    return rcn_table_walk(instance_, ipv6, after ? &last : nullptr, call, &visit);
}

PathId Bgpd::next_path(DestId dest, PathId after) {
    return from_c(rcn_table_next_path(to_c(dest), to_c(after)));
}

PathId Bgpd::first_with(DestId dest, Flag flag) {
    return from_c(rcn_table_first_with(to_c(dest), static_cast<rcn_flag>(flag)));
}

bool Bgpd::has(PathId path, Flag flag) {
    return rcn_path_has(to_c(path), static_cast<rcn_flag>(flag));
}

void Bgpd::set(PathId path, Flag flag, bool value) {
    rcn_path_set(to_c(path), static_cast<rcn_flag>(flag), value);
}

KeptTrail* Bgpd::trail(PathId path) { return from_c(rcn_path_trail(to_c(path))); }

void Bgpd::set_trail(PathId path, KeptTrail* trail) { rcn_path_set_trail(to_c(path), to_c(trail)); }

Source Bgpd::source(PathId path) {
    const auto [neighbor, is_lost, is_up, has_rcn, has_cuts] = rcn_path_source(to_c(path));
    return {NeighborId{neighbor}, is_lost, is_up, has_rcn, has_cuts};
}

std::optional<Assertions::Route> Bgpd::received_route(PathId path) {
    rcn_route route;
    if (!rcn_path_received_route(to_c(path), &route)) {
        return std::nullopt;
    }
    return Assertions::Route{NeighborId{route.neighbor}, from_c(route.as_path),
                             view(from_c(route.trail)), route.stale};
}

PathSketch Bgpd::sketch(PathId path) {
    const auto [neighbor, as_path, shortened] = rcn_path_sketch_of(to_c(path));
    return {NeighborId{neighbor}, from_c(as_path), shortened};
}

bool Bgpd::is_as_good(PathId path, PathId other) {
    return rcn_path_is_as_good(to_c(path), to_c(other));
}

bool Bgpd::ties_with(PathId path, PathId best) {
    return rcn_path_ties_with(to_c(path), to_c(best));
}

std::size_t Bgpd::internal_hops(PathId path) { return rcn_path_internal_hops(to_c(path)); }

void Bgpd::set_unfiltered_trail(DestId dest, NeighborId from, KeptTrail* trail) {
    rcn_table_set_unfiltered_trail(to_c(dest), to_c(from), to_c(trail));
}

std::optional<NextHop> Bgpd::next_hop(PathId path) {
    rcn_next_hop hop{};
    return rcn_path_next_hop(to_c(path), &hop) ? std::optional{from_c(hop)} : std::nullopt;
}

bool Bgpd::install_again(DestId dest) { return rcn_table_install_again(to_c(dest)); }

SentId Bgpd::next_sent(DestId dest, SentId after) {
    return from_c(rcn_table_next_sent(to_c(dest), to_c(after)));
}

KeptTrail* Bgpd::trail(SentId sent) { return from_c(rcn_sent_trail(to_c(sent))); }

void Bgpd::set_trail(SentId sent, KeptTrail* trail) { rcn_sent_set_trail(to_c(sent), to_c(trail)); }

bool Bgpd::is_queued(SentId sent) { return rcn_sent_is_queued(to_c(sent)); }

bool Bgpd::has_overlap_waiting(SentId sent) { return rcn_sent_has_overlap_waiting(to_c(sent)); }

Stamping Bgpd::stamping(SentId sent, PathId best) {
    return static_cast<Stamping>(rcn_sent_stamping(to_c(sent), to_c(best)));
}

std::span<const Recipient> Bgpd::recipients(SentId sent) {
    const auto add = [](const rcn_recipient* each, void* list) {
        static_cast<decltype(recipients_)*>(list)->push_back(
            {NeighborId{each->neighbor}, each->discards, each->is_caught_up, each->room});
    };
    recipients_.clear();
    rcn_sent_recipients(to_c(sent), add, &recipients_);
    return recipients_;
}

void Bgpd::select(DestId dest, PathId moved) { rcn_table_select(to_c(dest), to_c(moved)); }

void Bgpd::select(DestId dest, std::span<const PathId> moved) {
    const auto path_at = [](size_t index, const void* paths) {
        return to_c(static_cast<const PathId*>(paths)[index]);
    };
    rcn_table_select_all(to_c(dest), moved.size(), path_at, moved.data());
}

std::size_t Bgpd::selections_waiting() { return rcn_table_selections_waiting(instance_); }

std::optional<Duration> Bgpd::selection_wait(DestId dest) {
    std::int64_t wait = 0;
    return rcn_table_selection_wait(instance_, to_c(dest), &wait) ? std::optional{Duration{wait}}
                                                                  : std::nullopt;
}

void Bgpd::set_selection_wait(Duration wait) {
    rcn_table_set_selection_wait(instance_, wait.count());
}

void Bgpd::offer_again(PathId best, bool to_others_too) {
    rcn_table_offer_again(to_c(best), to_others_too);
}

bool Bgpd::can_announce_later(DestId dest) { return rcn_table_can_announce_later(to_c(dest)); }

void Bgpd::announce(PathId best) { rcn_table_announce(to_c(best)); }

bool Bgpd::is_held_by_mrai(AudienceId audience) {
    return rcn_table_is_held_by_mrai(to_c(audience));
}

bool Bgpd::let_pass(AudienceId audience, const MayPass& may_pass) {
    const auto call = [](std::uint64_t neighbor, std::int64_t mrai, const void* judge) {
        return (*static_cast<const MayPass*>(judge))(NeighborId{neighbor}, Duration{mrai});
    };
    return rcn_table_let_pass(instance_, to_c(audience), {call, &may_pass});
}

Time Bgpd::now() { return at(rcn_now()); }

Time Bgpd::lately() { return at(rcn_lately()); }

void Bgpd::wake_at(Timer timer, Time due) {
    rcn_host_wake_at(instance_, static_cast<rcn_timer>(timer), to_c(due));
}

void Bgpd::wake_soon(Timer timer) { rcn_host_wake_soon(instance_, static_cast<rcn_timer>(timer)); }

bool Bgpd::should_yield() { return rcn_host_should_yield(instance_); }

std::optional<std::vector<Session>> Bgpd::notice_sessions() {
    std::vector<Session> all;
    const auto add = [](const rcn_notice_session* session, void* list) {
        const auto& [id, speaker, held, negotiated, wanted, graceful, has_cuts] = *session;
        static_cast<decltype(all)*>(list)->push_back(
            {NeighborId{id}, from_c(speaker), held, negotiated, wanted, graceful, has_cuts});
    };
    return rcn_host_notice_sessions(instance_, add, &all) ? std::optional{std::move(all)}
                                                          : std::nullopt;
}

std::vector<Assertions::Session> Bgpd::assertion_sessions() {
    std::vector<Assertions::Session> all;
    const auto add = [](const rcn_assertion_session* each, void* list) {
        static_cast<decltype(all)*>(list)->push_back(
            {NeighborId{each->id}, each->external_as, each->epoch, each->established,
             each->failure_withdrawals, each->has_rcn, each->sends_add_path, each->ipv6});
    };
    rcn_host_assertion_sessions(instance_, add, &all);
    return all;
}

void Bgpd::send_query(NeighborId to, const wire::Attribute& query) {
    const Bytes framed = wire::frame(query, attribute_type);
    rcn_host_send_query(to_c(to), {framed.data(), framed.size()});
}

void Bgpd::send_message(NeighborId to, ByteView body) {
    rcn_host_send_message(to_c(to), {body.data(), body.size()});
}

void Bgpd::report(Report report, NeighborId neighbor, DestId dest) {
    rcn_host_report(instance_, static_cast<rcn_report>(report), to_c(neighbor), to_c(dest));
}

}  // namespace rcn
