// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/notices/suspects.h"

namespace rcn {

void Suspects::add(const Cause& death, const Speaker& self, std::size_t routes, Time now) {
    // Each end of a dead link suspects the other. The first one's probe clears it with the second.
    const int turn = self < death.speaker ? 1 : 2;
    const Duration for_updates = std::chrono::microseconds{10} * static_cast<Duration::rep>(routes);
    if (suspects_.size() < limit) {
        suspects_.insert_or_assign(death.speaker,
                                   Suspect{death, now + for_updates + turn * patience});
    }
}

void Suspects::clear(const Speaker& router, Tick alive_at) {
    if (const auto place = suspects_.find(router);
        place != suspects_.end() && alive_at >= place->second.death.tick) {
        suspects_.erase(place);
    }
}

std::vector<Cause> Suspects::take_due(Time now) {
    std::vector<Cause> due;
    std::erase_if(suspects_, [&](const auto& each) {
        if (each.second.due <= now) {
            due.push_back(each.second.death);
        }
        return each.second.due <= now;
    });
    return due;
}

std::optional<Time> Suspects::next_due() const {
    std::optional<Time> next;
    for (const auto& [router, suspect] : suspects_) {
        next = earliest({next, suspect.due});
    }
    return next;
}

}  // namespace rcn
