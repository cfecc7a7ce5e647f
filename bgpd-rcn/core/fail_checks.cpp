// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/fail_checks.h"

#include <algorithm>

namespace rcn {

std::vector<LinkMap::Route> FailChecks::begin(const Cause& death,
                                              std::vector<LinkMap::Route> routes, Duration timeout,
                                              Time now) {
    if (routes.empty() || checks_.size() >= most_checks) {
        return {};
    }
    std::set<Speaker> last_hops;
    for (const LinkMap::Route& route : routes) {
        last_hops.insert(route.back());
    }
    routes.resize(std::min(routes.size(), most_probes));
    checks_[death.speaker] = {death.tick, routes, last_hops, now - timeout, now + timeout};
    return routes;
}

FailChecks::Verdict FailChecks::answered(const Notice& ok) {
    const auto place = checks_.find(ok.subject);
    if (place == checks_.end() || place->second.tick != ok.tick ||
        std::erase(place->second.unanswered, ok.route) == 0 ||
        (ok.blocked && !place->second.unanswered.empty())) {
        return Verdict::none;
    }
    checks_.erase(place);
    return ok.blocked ? Verdict::unknown : Verdict::alive;
}

void FailChecks::cancel(const Sessions& sessions) {
    std::erase_if(checks_, [&](const auto& each) { return sessions.with(each.first) != nullptr; });
}

std::vector<Cause> FailChecks::take_deaths(const NoticeTable& notices, Time now) {
    std::vector<Cause> deaths;
    std::erase_if(checks_, [&](const auto& each) {
        const auto has_lost_it = [&](const Speaker& last_hop) {
            const NoticeTable::Entry* entry = notices.link(last_hop, each.first);
            return entry != nullptr && entry->heard >= each.second.relevant_from;
        };
        const bool dead =
            now >= each.second.deadline || std::ranges::all_of(each.second.last_hops, has_lost_it);
        if (dead) {
            deaths.push_back({each.first, each.second.tick});
        }
        return dead;
    });
    return deaths;
}

std::optional<Time> FailChecks::next_deadline() const {
    std::optional<Time> next;
    for (const auto& [speaker, check] : checks_) {
        next = std::min(next.value_or(Time::max()), check.deadline);
    }
    return next;
}

std::optional<std::pair<NeighborId, Notice>> forward_probe(Notice probe, const Speaker& self,
                                                           const Session& from,
                                                           const Sessions& sessions) {
    const auto answer = [&](bool blocked) {
        probe.kind = Notice::Kind::router_ok;
        probe.blocked = blocked;
        probe.hops_left = static_cast<std::uint8_t>(probe.route.size());
        return std::pair{from.id, probe};
    };
    const bool outbound = probe.kind == Notice::Kind::fail_check;
    if (outbound && probe.subject == self) {
        return answer(false);
    }
    const auto place = std::ranges::find(probe.route, self);
    if (place == probe.route.end() || probe.hops_left == 0) {
        return std::nullopt;
    }

    const bool is_last = outbound ? place + 1 == probe.route.end() : place == probe.route.begin();
    const Speaker& end = outbound ? probe.subject : probe.originator;
    const Session* next = sessions.with(is_last ? end : place[outbound ? 1 : -1]);
    if (next == nullptr) {
        return std::nullopt;
    }
    if (next->carries_probes()) {
        --probe.hops_left;
        return std::pair{next->id, probe};
    }
    // Silence would pass for death. Our own session, or graceful restart, vouches for the subject.
    return outbound ? std::optional{answer(!is_last)} : std::nullopt;
}

}  // namespace rcn
