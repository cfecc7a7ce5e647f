// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/outbox.h"

namespace rcn::sim {
namespace {

Offer::Copy copy_of(const Route& held, const Route& route) {
    if (!held) {
        return Offer::Copy::none;
    }
    return same(held, route) ? Offer::Copy::same_attributes : Offer::Copy::other_attributes;
}

}  // namespace

Outbox::Outbox(World& world, RouterId self, std::span<const Peering> peerings, const Rib& rib)
    : world_(world),
      self_(self),
      peerings_(peerings),
      rib_(rib),
      adjacencies_(world.scenario.origins.size() * peerings.size()),
      queues_(peerings.size()) {}

bool Outbox::may_export(const Rib::Destination& destination, SessionId to) const {
    if (!destination.best || !destination.paths[*destination.best].stands()) {
        return false;
    }
    const Rib::Path& path = destination.paths[*destination.best];
    const Peering& peering = peerings_[to];
    if (peering.is_internal()) {
        return !rib_.is_internal(*destination.best);
    }
    // bgpd sends a neighbour its own routes back, unless it is `solo`.
    const Scenario& scenario = world_.scenario;
    const bool is_paid_for =
        path.learned_from == Relation::customer || peering.far_is == Relation::customer;
    const bool would_loop =
        scenario.loop_detection &&
        std::ranges::count(path.route->as_path, world_.speaker(peering.far).asn) > 0;
    return (is_paid_for || !scenario.valley_free) && !would_loop;
}

void Outbox::advertise(PrefixId prefix, bool to_all) {
    Route route;
    for (Slot to{prefix, 0}; to.session < rib_.own(); ++to.session) {
        const Adjacency& sent = (*this)[to];
        if (to_all || (sent.queued ? sent.next_route : sent.route)) {
            offer(to, route, false);
        }
    }
}

void Outbox::replay(Slot to) {
    Route route;
    offer(to, route, true);
}

void Outbox::offer(Slot to, Route& route, bool by_walk) {
    const Rib::Destination& destination = rib_.table()[to.prefix];
    const Peering& peering = peerings_[to.session];
    if (!peering.up || !may_export(destination, to.session)) {
        withdraw(to);
        return;
    }
    const Rib::Path& best = destination.paths[*destination.best];
    const AsPath& learned = best.route->as_path;
    const std::size_t repeats = peering.is_internal() ? 0 : 1 + std::size_t{peering.prepends};
    if (!route || route->as_path.size() != learned.size() + repeats) {
        AsPath as_path(repeats, world_.speaker(self_).asn);
        as_path.insert(as_path.end(), learned.begin(), learned.end());
        route = std::make_shared<Attributes>(
            Attributes{std::move(as_path), repeats == 0 ? best.learned_from : Relation{}});
    }
    announce(to, route, by_walk);
}

Advice::Action Outbox::ask_core(Slot to, const Route& route, bool by_walk) {
    const Adjacency& sent = (*this)[to];
    Offering::Recipients recipients{.audience = audience_of(to.session),
                                    .sent = sent.exists() ? to.id<SentId>() : SentId::none,
                                    .held = copy_of(sent.route, route),
                                    .take_stamps = peerings_[to.session].rcn,
                                    .by_walk = by_walk};
    if (sent.queued && !sent.next_route) {
        recipients.queued = Offer::Queued::withdrawal;
    } else if (sent.queued) {
        recipients.queued = same(sent.next_route, route) ? Offer::Queued::same_attributes
                                                         : Offer::Queued::other_attributes;
    }
    const Slot best{to.prefix, *rib_.table()[to.prefix].best};
    return reactor->offering.route_offered(dest_id(to.prefix), best.id<PathId>(), recipients);
}

void Outbox::announce(Slot to, const Route& route, bool by_walk) {
    using Action = Advice::Action;
    const Action action = reactor == nullptr ? Action::as_plain_bgp : ask_core(to, route, by_walk);
    const Rib::Destination& destination = rib_.table()[to.prefix];
    Adjacency& sent = (*this)[to];
    if (action == Action::withdraw) {
        withdraw(to);
    } else if (action == Action::as_plain_bgp && same(sent.route, route)) {
        sent = {sent.route, sent.trail, {}, {}};
    } else if (action != Action::keep) {
        enqueue(to, route, destination.paths[*destination.best].trail);
    }
}

void Outbox::withdraw(Slot to) {
    if (!(*this)[to].route) {
        (*this)[to] = {};
        return;
    }
    if (reactor != nullptr) {
        reactor->offering.route_withdrawn(dest_id(to.prefix), to.id<SentId>(),
                                          audience_of(to.session));
    }
    enqueue(to, {}, {});
}

void Outbox::forget(SessionId session) {
    for (PrefixId prefix = 0; prefix < world_.scenario.origins.size(); ++prefix) {
        (*this)[{prefix, session}] = {};
    }
    queues_[session].opens = {};
}

void Outbox::flush() {
    while (!timers_.empty() && timers_.begin()->first <= world_.now) {
        touch(timers_.extract(timers_.begin()).value().second);
    }
    for (const SessionId session : touched_) {
        flush(session);
    }
    touched_.clear();
}

std::optional<Time> Outbox::next_due() const {
    if (!touched_.empty()) {
        return world_.now;
    }
    return timers_.empty() ? std::nullopt : std::optional{timers_.begin()->first};
}

void Outbox::enqueue(Slot to, Route route, TrailRef trail) {
    Adjacency& sent = (*this)[to];
    if (!std::exchange(sent.queued, true)) {
        queues_[to.session].prefixes.push_back(to.prefix);
    }
    sent.next_route = std::move(route);
    sent.next_trail = std::move(trail);
    touch(to.session);
}

void Outbox::touch(SessionId session) {
    if (!std::exchange(queues_[session].touched, true)) {
        touched_.push_back(session);
    }
}

Duration Outbox::fixed_mrai(SessionId session) const {
    return peerings_[session].is_internal() ? Duration{} : world_.scenario.timing.mrai;
}

bool Outbox::is_adaptive(SessionId session) const {
    return adaptive != nullptr &&
           AdaptiveMrai::paces(!peerings_[session].is_internal(), fixed_mrai(session));
}

void Outbox::end_wait(SessionId session) {
    queues_[session].opens = world_.now;
    touch(session);
}

void Outbox::flush(SessionId session) {
    const Timing& timing = world_.scenario.timing;
    const Duration mrai = fixed_mrai(session);
    const bool paced = timing.paced_withdrawals && mrai > Duration{};
    Queue& queue = queues_[session];
    const bool is_open = !is_held(session);

    const bool may_withdraw =
        is_open || !paced || (reactor != nullptr && reactor->offering.withdraws_at_once());
    const bool withdrew = may_withdraw && send_withdrawals(session);
    if (is_open && (send_announcements(session) || (withdrew && paced))) {
        const auto least = std::chrono::round<Duration>(mrai * (1 - timing.jitter));
        queue.opens = world_.now + (is_adaptive(session) ? adaptive->jittered_interval()
                                                         : world_.between(least, mrai));
    }
    std::erase_if(queue.prefixes, [&](PrefixId prefix) {
        return !(*this)[{prefix, session}].queued;
    });
    if (!queue.prefixes.empty()) {
        timers_.emplace(queue.opens, session);
    }
    queue.touched = false;
}

// Only these can share an UPDATE, since no two prefixes have the same origin.
bool Outbox::send_withdrawals(SessionId session) {
    const bool has_rcn = peerings_[session].rcn;
    std::vector<PrefixId> packed;
    for (const PrefixId prefix : queues_[session].prefixes) {
        const Slot to{prefix, session};
        if ((*this)[to].next_route || !std::exchange((*this)[to].queued, false)) {
            continue;
        }
        if (has_rcn && !packed.empty() && !reactor->sending.admit(outgoing(to))) {
            send(session, std::exchange(packed, {}));
        }
        if (has_rcn && packed.empty()) {
            reactor->sending.begin(outgoing(to), SIZE_MAX);
        }
        packed.push_back(prefix);
    }
    if (!packed.empty()) {
        send(session, packed);
    }
    return !packed.empty();
}

bool Outbox::send_announcements(SessionId session) {
    bool any = false;
    for (const PrefixId prefix : queues_[session].prefixes) {
        if (!(*this)[{prefix, session}].queued) {
            continue;
        }
        if (peerings_[session].rcn) {
            reactor->sending.begin(outgoing({prefix, session}), SIZE_MAX);
        }
        send(session, {&prefix, 1});
        any = true;
    }
    return any;
}

Sending::Route Outbox::outgoing(Slot to) {
    const Adjacency& sent = (*this)[to];
    if (!sent.next_route) {
        return {prefix_of(to.prefix)};
    }
    return {prefix_of(to.prefix), true, sent.next_trail.get(), sent.trail.get(),
            copy_of(sent.route, sent.next_route)};
}

void Outbox::send(SessionId session, std::span<const PrefixId> prefixes) {
    const Peering& peering = peerings_[session];
    if (peering.rcn) {
        wire::Attribute attribute = reactor->sending.finish();
        if (!last_attribute_ || *last_attribute_ != attribute) {
            last_attribute_ = std::make_shared<wire::Attribute>(std::move(attribute));
        }
    }
    bool packed = false;
    for (const PrefixId prefix : prefixes) {
        Adjacency& sent = (*this)[{prefix, session}];
        sent = {std::move(sent.next_route), std::move(sent.next_trail), {}, {}};
        world_.send(
            self_, peering,
            {.prefix = prefix, .route = sent.route, .rcn = peering.rcn ? last_attribute_ : nullptr},
            std::exchange(packed, true));
    }
}

}  // namespace rcn::sim
