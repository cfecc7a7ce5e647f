// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/module.h"

namespace rcn::sim {

rcn_config config_of(const Scenario& scenario, RouterId router) {
    const Mechanisms& uses = scenario.routers[router].uses;
    rcn_config config = scenario.settings;
    config.has_neighbors = uses.rcn;
    config.has_notices = uses.notices;
    config.watch_only = uses.watch_only;
    config.assertions.enabled = uses.assertions;
    config.assertions.watch_only = uses.assertions && uses.watch_only;
    config.fast_reroute.enabled = uses.fast_reroute;
    config.ghost_flushing.enabled = uses.ghost_flushing;
    config.batching.enabled = uses.batching;
    config.mrai.dynamic.enabled = uses.dynamic_mrai;
    config.mrai.degree.enabled = uses.degree_mrai;
    if (const std::uint32_t links = scenario.routers[router].links_of_as; links > 0) {
        config.mrai.degree.links = links;
    }
    // Nobody would read it.
    config.event_limit = config.history_limit = 0;
    return config;
}

Module::Module(World& world, RouterId self, std::span<const Peering> peerings, Rib& rib,
               Outbox& outbox)
    : world_(world),
      self_(self),
      uses_(world.scenario.routers[self].uses),
      peerings_(peerings),
      rib_(rib),
      outbox_(outbox),
      reactor_(*this, *this, rib.kernel,
               {.clock = Tick{static_cast<std::uint64_t>(world.now.time_since_epoch().count())},
                .run = static_cast<Run>(++world.starts % UINT16_MAX + 1),
                .may_use_notices = uses_.notices}) {
    const rcn_config config = config_of(world.scenario, self);
    reactor_.configure(world.speaker(self), config);
    reactor_.classifying.terms_changed({.has_groups = true, .widest_group = SIZE_MAX});
    if (uses_.dynamic_mrai || uses_.degree_mrai) {
        adaptive_mrai_ = std::make_unique<AdaptiveMrai>(world.scenario.seed << 32 | self);
        adaptive_mrai_->configure(mrai_settings(config));
    }
    rib.reactor = outbox.reactor = &reactor_;
    outbox.adaptive = adaptive_mrai_.get();
}

void Module::sessions_changed(std::span<const SessionId> sessions) {
    std::vector<NeighborId> begun;
    for (const SessionId session : sessions) {
        if (peerings_[session].up) {
            begun.push_back(neighbor_of(session));
        } else if (!peerings_[session].held) {
            std::size_t routes = 0;
            for (PrefixId prefix = 0; prefix < rib_.table().size(); ++prefix) {
                routes += rib_[{prefix, session}].stands() ? world_.scenario.weight(prefix) : 0;
            }
            reactor_.session_ending(neighbor_of(session), {.routes = routes});
            reactor_.session_failed(neighbor_of(session));
        }
    }
    reactor_.sessions_changed(begun);
    if (adaptive_mrai_) {
        adaptive_mrai_->set_degree(static_cast<std::size_t>(std::ranges::count_if(
            peerings_, [](const Peering& each) { return each.up && !each.is_internal(); })));
    }
}

void Module::ring_next_timer() {
    auto* const first = std::ranges::min_element(timers_);
    *first = {};
    reactor_.timer(static_cast<Timer>(first - timers_.begin()));
}

std::uint64_t Module::marks_expired() {
    return reactor_.engine().neighbors().totals().marks_expired;
}

DestId Module::find(const Prefix& prefix) { return dest_id(id_of(prefix)); }

Prefix Module::prefix(DestId dest) { return prefix_of(prefix_id(dest)); }

bool Module::walk(bool ipv6, const std::optional<Prefix>& after, const Visitor& visit) {
    for (PrefixId next = after ? id_of(*after) + 1 : 0; !ipv6 && next < rib_.table().size();) {
        if (!visit(dest_id(next++))) {
            return false;
        }
    }
    return true;
}

PathId Module::next_path(DestId dest, PathId after) {
    Slot slot{prefix_id(dest), after == PathId::none ? 0 : Slot::of(after).session + 1};
    while (slot.session <= rib_.own() && !rib_[slot].route) {
        ++slot.session;
    }
    return slot.session <= rib_.own() ? slot.id<PathId>() : PathId::none;
}

PathId Module::first_with(DestId dest, Flag flag) {
    const auto& [paths, best, scheduled] = rib_.table()[prefix_id(dest)];
    // The search is long in a large hub.
    const SessionId first = flag == Flag::best ? best.value_or(rib_.own()) : 0;
    for (SessionId from = first; from < paths.size(); ++from) {
        if (paths[from].has(flag)) {
            return Slot{prefix_id(dest), from}.id<PathId>();
        }
    }
    return PathId::none;
}

bool Module::has(PathId path, Flag flag) { return rib_[Slot::of(path)].has(flag); }

void Module::set(PathId path, Flag flag, bool value) { rib_[Slot::of(path)].set(flag, value); }

KeptTrail* Module::trail(PathId path) { return rib_[Slot::of(path)].trail.get(); }

void Module::set_trail(PathId path, KeptTrail* trail) { rib_[Slot::of(path)].trail = trail; }

Source Module::source(PathId path) {
    const SessionId from = Slot::of(path).session;
    const bool is_lost = has(path, Flag::gone);
    if (from == rib_.own()) {
        return {.is_lost = is_lost};
    }
    return {neighbor_of(from), is_lost, peerings_[from].up, peerings_[from].rcn,
            peerings_[from].cuts};
}

std::optional<Assertions::Route> Module::received_route(PathId path) {
    const Slot slot = Slot::of(path);
    if (slot.session == rib_.own() || !rib_[slot].stands()) {
        return std::nullopt;
    }
    return Assertions::Route{neighbor_of(slot.session), rib_[slot].route->as_path,
                             view(trail(path))};
}

PathSketch Module::sketch(PathId path) {
    return {source(path).neighbor, rib_[Slot::of(path)].route->as_path, false};
}

bool Module::is_as_good(PathId path, PathId other) {
    return rib_.is_as_good(rib_[Slot::of(path)], Slot::of(path).session, Slot::of(other));
}

bool Module::ties_with(PathId path, PathId best) {
    return rib_.shares_load(Slot::of(path), Slot::of(best)) ||
           rib_[Slot::of(path)].route->as_path == rib_[Slot::of(best)].route->as_path;
}

std::size_t Module::internal_hops(PathId path) {
    const Slot slot = Slot::of(path);
    return rib_.is_internal(slot.session) ? 1 + rib_[slot].route->reflectors.size() : 0;
}

// Inbound policy never changes here.
void Module::set_unfiltered_trail(DestId /*dest*/, NeighborId /*from*/, KeptTrail* /*trail*/) {}

std::optional<NextHop> Module::next_hop(PathId path) {
    const Slot slot = Slot::of(path);
    return slot.session == rib_.own() ? std::nullopt : std::optional{hop_to(rib_.hop_of(slot))};
}

bool Module::install_again(DestId dest) {
    const std::optional<SessionId> best = rib_.table()[prefix_id(dest)].best;
    if (best && best != rib_.own()) {
        rib_.kernel.waiting.insert(prefix_id(dest));
    }
    return best && best != rib_.own();
}

SentId Module::next_sent(DestId dest, SentId after) {
    Slot slot{prefix_id(dest), after == SentId::none ? 0 : Slot::of(after).session + 1};
    while (slot.session < rib_.own() && !outbox_[slot].exists()) {
        ++slot.session;
    }
    return slot.session < rib_.own() ? slot.id<SentId>() : SentId::none;
}

KeptTrail* Module::trail(SentId sent) { return outbox_[Slot::of(sent)].trail.get(); }

void Module::set_trail(SentId sent, KeptTrail* trail) { outbox_[Slot::of(sent)].trail = trail; }

bool Module::is_queued(SentId sent) { return outbox_[Slot::of(sent)].queued; }

// No two prefixes overlap here.
bool Module::has_overlap_waiting(SentId /*sent*/) { return false; }

Stamping Module::stamping(SentId sent, PathId /*best*/) {
    return outbox_.stamping(Slot::of(sent), outbox_[Slot::of(sent)].route);
}

std::span<const Recipient> Module::recipients(SentId sent) {
    const Slot slot = Slot::of(sent);
    const Peering& peering = peerings_[slot.session];
    const Route& route = outbox_[slot].route;
    const bool discards = peering.cuts && world_.scenario.own_as_allowed(peering.far) == 0 &&
                          route &&
                          std::ranges::count(route->as_path, world_.speaker(peering.far).asn) > 0;
    recipient_ = {neighbor_of(slot.session), discards, true, wire::max_notice_size};
    return {&recipient_, 1};
}

void Module::select(DestId dest, PathId moved) {
    rib_.schedule(prefix_id(dest),
                  moved == PathId::none ? std::nullopt : std::optional{Slot::of(moved).session});
}

void Module::select(DestId dest, std::span<const PathId> moved) {
    for (const PathId path : moved) {
        select(dest, path);
    }
}

std::size_t Module::selections_waiting() { return rib_.selections_waiting(); }

std::optional<Duration> Module::selection_wait(DestId dest) {
    const Due& due = rib_.selection_due;
    if (!due.is_set() || due.time <= world_.now || world_.now < rib_.deferred_until ||
        (dest != DestId::none && !rib_.table()[prefix_id(dest)].scheduled)) {
        return std::nullopt;
    }
    return due.time - world_.now;
}

void Module::set_selection_wait(Duration wait) { rib_.selection_due = world_.due_in(wait); }

void Module::offer_again(PathId best, bool to_others_too) {
    outbox_.advertise(Slot::of(best).prefix, to_others_too);
}

bool Module::can_announce_later(DestId /*dest*/) { return true; }

void Module::announce(PathId best) {
    const PrefixId prefix = Slot::of(best).prefix;
    ++world_.tally.announced_later;
    if (rib_.table()[prefix].scheduled) {
        set(best, Flag::changed, true);
    } else {
        outbox_.advertise(prefix);
    }
}

bool Module::is_held_by_mrai(AudienceId audience) { return outbox_.is_held(session_of(audience)); }

bool Module::let_pass(AudienceId audience, const MayPass& may_pass) {
    const SessionId session = session_of(audience);
    const bool is_paused = outbox_.is_adaptive(session) && outbox_.is_held(session);
    const Duration mrai = is_paused ? adaptive_mrai_->interval() : outbox_.fixed_mrai(session);
    return mrai > Duration{} && may_pass(neighbor_of(session), mrai);
}

Time Module::now() { return world_.now; }

Time Module::lately() { return world_.now; }

// Never within this instant, since UPDATEs go out before bgpd's timers ring.
void Module::wake_at(Timer timer, Time due) {
    Due& set = timers_.at(static_cast<std::size_t>(timer));
    set = std::min(set, world_.due_in(std::max(due - world_.now, Duration{1})));
}

void Module::wake_soon(Timer timer) {
    Due& set = timers_.at(static_cast<std::size_t>(timer));
    set = std::min(set, world_.due_in({}));
}

bool Module::should_yield() { return false; }

std::optional<std::vector<Session>> Module::notice_sessions() {
    if (!uses_.notices) {
        return std::nullopt;
    }
    std::vector<Session> up;
    for (SessionId session = 0; session < peerings_.size(); ++session) {
        if (const Peering& peering = peerings_[session]; peering.up || peering.held) {
            up.push_back({neighbor_of(session), world_.speaker(peering.far), peering.held,
                          peering.notices, peering.notices, world_.scenario.graceful_restart,
                          peering.cuts});
        }
    }
    return up;
}

std::vector<Assertions::Session> Module::assertion_sessions() {
    std::vector<Assertions::Session> all;
    for (SessionId session = 0; session < peerings_.size(); ++session) {
        const Peering& peering = peerings_[session];
        all.push_back({neighbor_of(session),
                       peering.is_internal() ? 0 : world_.speaker(peering.far).asn, peering.epoch,
                       peering.up, uses_.failure_withdrawals, peering.rcn});
    }
    return all;
}

void Module::send_query(NeighborId to, const wire::Attribute& query) {
    world_.send(self_, peerings_[session_of(to)],
                {.prefix = id_of(*query.queried), .rcn = std::make_shared<wire::Attribute>(query)});
}

void Module::send_message(NeighborId to, ByteView body) {
    world_.send(self_, peerings_[session_of(to)],
                {.notice = std::make_shared<Bytes>(body.begin(), body.end())});
}

void Module::report(Report report, NeighborId /*neighbor*/, DestId /*dest*/) {
    world_.tally.neighbors_distrusted += report == Report::distrusted ? 1 : 0;
}

}  // namespace rcn::sim
