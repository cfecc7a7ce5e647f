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
      exports_(world, self, peerings, rib),
      adjacencies_(world.scenario.origins.size() * peerings.size()),
      queues_(peerings.size()) {}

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
    std::optional<Attributes> exported = exports_.attributes(to);
    if (!exported) {
        withdraw(to);
        return;
    }
    if (!route || *route != *exported) {
        route = std::make_shared<Attributes>(std::move(*exported));
    }
    announce(to, route, by_walk);
}

Stamping Outbox::stamping(Slot to, const Route& route) const {
    const Peering& peering = peerings_[to.session];
    if (!peering.cuts) {
        return peering.rcn ? Stamping::plain : Stamping::none;
    }
    return route && route->next_hop != self_ ? Stamping::passive : Stamping::cuts;
}

Offering::Order Outbox::ask_core(Slot to, const Route& route, bool by_walk) {
    const Adjacency& sent = (*this)[to];
    Offering::Recipients recipients{.audience = audience_of(to.session),
                                    .sent = sent.exists() ? to.id<SentId>() : SentId::none,
                                    .held = copy_of(sent.route, route),
                                    .stamping = stamping(to, route),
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
    const auto [action, urgent] =
        reactor == nullptr ? Offering::Order{} : ask_core(to, route, by_walk);
    Adjacency& sent = (*this)[to];
    if (action == Action::withdraw) {
        if (world_.scenario.records_forwarding) {
            world_.tally.shunned.insert(to.prefix);
        }
        withdraw(to);
    } else if (action == Action::as_plain_bgp && same(sent.route, route)) {
        sent = {sent.route, sent.trail, {}, {}};
    } else if (action != Action::keep) {
        enqueue(to, route, rib_.table()[to.prefix].best.value(), urgent);
    }
}

void Outbox::withdraw(Slot to) {
    if (!(*this)[to].route) {
        (*this)[to] = {};
        return;
    }
    enqueue(to, {}, {},
            reactor != nullptr && fixed_mrai(to.session) > Duration{} &&
                reactor->offering.route_withdrawn(dest_id(to.prefix), to.id<SentId>(),
                                                  audience_of(to.session)));
}

void Outbox::forget(SessionId session) {
    for (PrefixId prefix = 0; prefix < world_.scenario.origins.size(); ++prefix) {
        (*this)[{prefix, session}] = {};
    }
    queues_[session].opens = queues_[session].then_opens = {};
}

void Outbox::end_pauses() {
    for (SessionId session = 0; session < queues_.size(); ++session) {
        if (is_adaptive(session) && is_held(session)) {
            timers_.erase({std::exchange(queues_[session].opens, world_.now), session});
            touch(session);
        }
    }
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

void Outbox::enqueue(Slot to, Route route, SessionId from, bool urgent) {
    Adjacency& sent = (*this)[to];
    if (Queue& queue = queues_[to.session]; queue.prefixes.empty() && !is_held(to.session)) {
        queue.opens = std::max(queue.opens, queue.then_opens);
    }
    if (!std::exchange(sent.queued, true)) {
        queues_[to.session].prefixes.push_back(to.prefix);
    }
    sent.next_route = std::move(route);
    sent.next_from = from;
    sent.urgent = urgent;
    touch(to.session);
}

void Outbox::touch(SessionId session) {
    if (!std::exchange(queues_[session].touched, true)) {
        touched_.push_back(session);
    }
}

Duration Outbox::fixed_mrai(SessionId session) const {
    const Scenario& scenario = world_.scenario;
    return peerings_[session].is_internal()
               ? Duration{}
               : std::max(scenario.timing.mrai, scenario.routers[self_].mrai);
}

bool Outbox::is_adaptive(SessionId session) const {
    return adaptive != nullptr &&
           AdaptiveMrai::paces(!peerings_[session].is_internal(), fixed_mrai(session));
}

void Outbox::flush(SessionId session) {
    const Timing& timing = world_.scenario.timing;
    const Duration mrai = fixed_mrai(session);
    const bool paced = timing.paced_withdrawals && mrai > Duration{};
    Queue& queue = queues_[session];
    const bool is_open = !is_held(session);

    const bool may_withdraw =
        is_open || !paced || (reactor != nullptr && reactor->offering.withdraws_at_once());
    const bool withdrew = send_withdrawals(session, !may_withdraw);
    const bool announced = send_announcements(session, !is_open);
    if (announced || (withdrew && paced && (is_open || !may_withdraw))) {
        const auto least = std::chrono::round<Duration>(mrai * (1 - timing.jitter));
        const Time next = world_.now + (is_adaptive(session) ? adaptive->jittered_interval()
                                                             : world_.between(least, mrai));
        if (is_open || !is_adaptive(session)) {
            (is_open ? queue.opens : queue.then_opens) = next;
        }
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
bool Outbox::send_withdrawals(SessionId session, bool urgent_only) {
    const bool has_rcn = peerings_[session].rcn;
    std::vector<PrefixId> packed;
    for (const PrefixId prefix : queues_[session].prefixes) {
        const Slot to{prefix, session};
        Adjacency& sent = (*this)[to];
        if (sent.next_route || (urgent_only && !sent.urgent) ||
            !std::exchange(sent.queued, false)) {
            continue;
        }
        if (has_rcn && !packed.empty() && !reactor->sending.admit(outgoing(to))) {
            send(session, std::exchange(packed, {}));
        }
        if (has_rcn && packed.empty()) {
            reactor->sending.begin(outgoing(to), SIZE_MAX, peerings_[session].cuts);
        }
        packed.push_back(prefix);
    }
    if (!packed.empty()) {
        send(session, packed);
    }
    return !packed.empty();
}

bool Outbox::send_announcements(SessionId session, bool urgent_only) {
    bool any = false;
    for (const PrefixId prefix : queues_[session].prefixes) {
        const Adjacency& sent = (*this)[{prefix, session}];
        if (!sent.queued || !sent.next_route || (urgent_only && !sent.urgent)) {
            continue;
        }
        if (peerings_[session].rcn) {
            reactor->sending.begin(outgoing({prefix, session}), SIZE_MAX, peerings_[session].cuts);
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
    const Stamping form = stamping(to, sent.next_route);
    KeptTrail* trail = rib_.table()[to.prefix].paths[sent.next_from].trail.get();
    return {prefix_of(to.prefix), form, reactor->sending.to_send(trail, form), sent.trail.get(),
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
        const TrailRef trail = reactor == nullptr ? nullptr : outgoing({prefix, session}).trail;
        sent = {std::move(sent.next_route), trail, {}, {}};
        world_.send(
            self_, peering,
            {.prefix = prefix, .route = sent.route, .rcn = peering.rcn ? last_attribute_ : nullptr},
            std::exchange(packed, true));
    }
}

}  // namespace rcn::sim
