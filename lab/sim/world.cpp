// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/world.h"

namespace rcn::sim {

World::World(const Scenario& given)
    : scenario(given),
      random(given.seed),
      is_watched(given.routers.size()),
      is_drained(given.routers.size()),
      is_far(given.routers.size()),
      cores_(given.machine.cores) {
    for (const RouterId router : given.watched) {
        is_watched[router] = true;
    }
}

void World::send(RouterId from, const Peering& peering, Message message, bool packed) {
    const Time arrives = now + scenario.timing.link_delay;
    if (!message.changes_a_route()) {
        ++tally.other_messages;
    } else {
        tally.updates += packed ? 0 : 1;
        (message.route ? tally.further_announced : tally.further_withdrawn) +=
            scenario.weight(message.prefix) - 1;
        // With shared cores, the receiver's work then queues behind the sender's.
        const Time sent = packed ? now : work(scenario.machine.send);
        tally.last_update = std::max(tally.last_update, arrives + (sent - now));
        if (scenario.records_forwarding && !message.route) {
            tally.sent_withdrawal.emplace(peering.far, message.prefix);
        }
        if (message.prefix == 0 && is_watched[from]) {
            const Tally::Said* last = tally.said.empty() ? nullptr : &tally.said.back();
            if (last == nullptr || last->time != now || last->router != from ||
                !same(last->route, message.route)) {
                tally.said.push_back({now, from, message.route});
            }
        }
    }
    message.session = peering.far_session;
    message.epoch = peering.epoch;
    in_flight.push_back({arrives, peering.far, std::move(message)});
}

void World::forwards(RouterId router, PrefixId prefix, std::optional<RouterId> via, Route route) {
    if (prefix == 0 && !scenario.ping_sources.empty()) {
        tally.next_hops.push_back({now, router, via, std::move(route)});
    }
}

Time World::process(std::span<const Message> messages) {
    Duration cost{};
    for (const Message& message : messages) {
        cost += between(scenario.timing.least_processing, scenario.timing.most_processing);
        if (message.changes_a_route()) {
            cost += for_others(message.prefix, scenario.machine.receive_each);
        }
    }
    return work(cost);
}

Time World::work(Duration cost) {
    constexpr Duration brief = std::chrono::microseconds{500};
    if (cores_.empty()) {
        return now + cost;
    }
    if (cost < brief) {
        Time& first_free = *std::ranges::min_element(cores_);
        return first_free = std::max(first_free, now) + cost;
    }
    long_jobs_.erase(long_jobs_.begin(), long_jobs_.upper_bound(now));
    const auto cores = std::ssize(cores_);
    const auto running = 1 + std::ssize(long_jobs_) +
                         std::ranges::count_if(cores_, [&](Time free) { return free > now; });
    return *long_jobs_.insert(now + cost * std::max(running, cores) / cores);
}

Duration World::between(Duration least, Duration most) {
    // Not a standard distribution, whose values differ from library to library.
    const auto choices = static_cast<std::uint64_t>((most - least).count()) + 1;
    return least + Duration{random() % choices};
}

Speaker World::speaker(RouterId router) const { return {scenario.routers[router].asn, router + 1}; }

}  // namespace rcn::sim
