// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/outbox.h"

#include "core/packer.h"

namespace rcn::sim {

Outbox::Outbox(World& world, RouterId self, std::span<const Peering> peerings, Engine* engine,
               AdaptiveMrai* adaptive)
    : world_(world),
      self_(self),
      peerings_(peerings),
      engine_(engine),
      adaptive_(adaptive),
      adjacencies_(world.scenario.origins.size() * peerings.size()),
      queues_(peerings.size()) {}

bool Outbox::announce(PrefixId prefix, SessionId session, const Route& route,
                      const SharedTrail& trail, Offer offer) {
    Adjacency& sent = at(prefix, session);
    const bool is_duplicate = same(sent.route, route);
    if (sent.route) {
        offer.held = is_duplicate ? Offer::Copy::same_attributes : Offer::Copy::other_attributes;
        offer.sent = view(sent.trail);
        offer.overtaken = sent.overtaken;
    }
    if (sent.queued && !sent.next_route) {
        offer.queued = Offer::Queued::withdrawal;
    } else if (sent.queued) {
        offer.queued = same(sent.next_route, route) ? Offer::Queued::same_attributes
                                                    : Offer::Queued::other_attributes;
    }
    offer.trail = view(trail);
    offer.takes_stamps = peerings_[session].rcn;

    const Advice advice =
        engine_ != nullptr ? engine_->advise(prefix_of(prefix), offer, world_.now) : Advice{};
    if (advice.urgent) {
        const bool is_paused = is_adaptive(session) && queues_[session].opens > world_.now;
        skip_mrai(prefix, session, is_paused ? adaptive_->interval() : fixed_mrai(session));
    }
    const bool flushes = advice.flush_if_held && queues_[session].opens > world_.now;
    const bool is_plain = advice.action == Advice::Action::as_plain_bgp;
    if (flushes || advice.action == Advice::Action::withdraw) {
        withdraw(prefix, session);
    } else if (advice.action == Advice::Action::send || (is_plain && !is_duplicate)) {
        enqueue(prefix, session, route, trail);
    } else if (is_plain) {
        // A neighbour without stamps needs no UPDATE to be up to date with the trail.
        sent = {sent.route, offer.takes_stamps ? sent.trail : trail, {}, {}};
    }
    return flushes;
}

void Outbox::withdraw(PrefixId prefix, SessionId session) {
    Adjacency& sent = at(prefix, session);
    if (!sent.route) {
        sent = {};
        return;
    }
    if (engine_ != nullptr &&
        engine_->withdrawal_is_urgent(prefix_of(prefix), view(sent.trail), world_.now)) {
        skip_mrai(prefix, session, fixed_mrai(session));
    }
    enqueue(prefix, session, {}, {});
}

void Outbox::forget(SessionId session) {
    for (PrefixId prefix = 0; prefix < world_.scenario.origins.size(); ++prefix) {
        at(prefix, session) = {};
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

bool Outbox::has_advertised(PrefixId prefix) const {
    return std::ranges::any_of(row(prefix), [](auto& sent) { return sent.route || sent.queued; });
}

const SharedTrail& Outbox::trail_sent(PrefixId prefix, SessionId session) const {
    return row(prefix)[session].trail;
}

void Outbox::overtake(PrefixId prefix) {
    for (SessionId session = 0; session < peerings_.size(); ++session) {
        Adjacency& sent = at(prefix, session);
        sent.overtaken = sent.route != nullptr;
        sent.trail.reset();
    }
}

bool Outbox::sent_is_obsolete(PrefixId prefix) const {
    return std::ranges::any_of(row(prefix), [&](const Adjacency& sent) {
        return sent.overtaken ||
               (sent.trail && engine_->is_obsolete(prefix_of(prefix), *sent.trail));
    });
}

std::span<const Outbox::Adjacency> Outbox::row(PrefixId prefix) const {
    return std::span{adjacencies_}.subspan(prefix * peerings_.size(), peerings_.size());
}

Outbox::Adjacency& Outbox::at(PrefixId prefix, SessionId session) {
    return adjacencies_[prefix * peerings_.size() + session];
}

void Outbox::enqueue(PrefixId prefix, SessionId session, Route route, SharedTrail trail) {
    Adjacency& sent = at(prefix, session);
    if (!std::exchange(sent.queued, true)) {
        queues_[session].prefixes.push_back(prefix);
    }
    sent.next_route = std::move(route);
    sent.next_trail = std::move(trail);
    touch(session);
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
    return adaptive_ != nullptr && !peerings_[session].is_internal() &&
           fixed_mrai(session) == Duration{};
}

void Outbox::skip_mrai(PrefixId prefix, SessionId session, Duration mrai) {
    if (mrai > Duration{} &&
        engine_->may_skip_mrai(prefix_of(prefix), view(at(prefix, session).trail),
                               neighbor_of(session), mrai, world_.now)) {
        queues_[session].opens = world_.now;
        touch(session);
    }
}

void Outbox::flush(SessionId session) {
    const Timing& timing = world_.scenario.timing;
    const Duration mrai = fixed_mrai(session);
    const bool paced = timing.paced_withdrawals && mrai > Duration{};
    Queue& queue = queues_[session];
    const bool is_open = queue.opens <= world_.now;

    const bool may_withdraw =
        is_open || !paced || (engine_ != nullptr && engine_->settings().ghost_flushing);
    const bool withdrew = may_withdraw && send_withdrawals(session);
    if (is_open && (send_announcements(session) || (withdrew && paced))) {
        const auto least = std::chrono::round<Duration>(mrai * (1 - timing.jitter));
        queue.opens = world_.now + (is_adaptive(session) ? adaptive_->jittered_interval()
                                                         : world_.between(least, mrai));
    }
    std::erase_if(queue.prefixes, [&](PrefixId prefix) { return !at(prefix, session).queued; });
    if (!queue.prefixes.empty()) {
        timers_.emplace(queue.opens, session);
    }
    queue.touched = false;
}

// Only these can share an UPDATE, since no two prefixes have the same origin.
bool Outbox::send_withdrawals(SessionId session) {
    std::optional<Packer> packer;
    for (const PrefixId prefix : queues_[session].prefixes) {
        if (!at(prefix, session).queued || at(prefix, session).next_route) {
            continue;
        }
        Message message = take_message(prefix, session);
        static const wire::Attribute none;
        const wire::Attribute& attribute = message.rcn ? *message.rcn : none;
        const bool packed = packer && packer->admit(attribute);
        if (!packed) {
            packer.emplace().begin(attribute, SIZE_MAX);
        }
        world_.send(self_, peerings_[session], std::move(message), packed);
    }
    return packer.has_value();
}

bool Outbox::send_announcements(SessionId session) {
    bool any = false;
    for (const PrefixId prefix : queues_[session].prefixes) {
        if (at(prefix, session).queued) {
            world_.send(self_, peerings_[session], take_message(prefix, session));
            any = true;
        }
    }
    return any;
}

Message Outbox::take_message(PrefixId prefix, SessionId session) {
    Adjacency& sent = at(prefix, session);
    Message message{.prefix = prefix, .route = sent.next_route};
    if (peerings_[session].rcn) {
        const bool unchanged = same(sent.route, sent.next_route);
        const bool up_to_date = unchanged && !sent.overtaken &&
                                std::ranges::equal(view(sent.trail), view(sent.next_trail));
        wire::Attribute attribute;
        engine_->describe({prefix_of(prefix), message.route != nullptr, view(sent.next_trail),
                           unchanged, !sent.route || up_to_date},
                          attribute, world_.now);
        if (!last_attribute_ || *last_attribute_ != attribute) {
            last_attribute_ = std::make_shared<wire::Attribute>(std::move(attribute));
        }
        message.rcn = last_attribute_;
    }
    sent = {message.route, std::move(sent.next_trail), {}, {}};
    return message;
}

}  // namespace rcn::sim
