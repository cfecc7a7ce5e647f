// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/notices/fail_checks.h"

#include <algorithm>

namespace rcn {
namespace {

// What notices have reported since some time.
struct Losses {
    const NoticeTable& notices;
    Time since;

    [[nodiscard]] bool is_recent(const NoticeTable::Entry* entry) const {
        return entry != nullptr && entry->heard >= since;
    }
    [[nodiscard]] bool link(const Speaker& near, const Speaker& far) const {
        return is_recent(notices.link(near, far));
    }
    [[nodiscard]] bool on_way(const LinkMap::Route& route, const Speaker& end) const {
        for (std::size_t hop = 0; hop < route.size(); ++hop) {
            if (is_recent(notices.router(route[hop])) ||
                link(route[hop], hop + 1 < route.size() ? route[hop + 1] : end)) {
                return true;
            }
        }
        return false;
    }
};

}  // namespace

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

void FailChecks::follow(const Sessions& sessions) {
    std::erase_if(checks_, [&](const auto& each) { return sessions.with(each.first) != nullptr; });
    for (auto& [subject, check] : checks_) {
        std::erase_if(check.unanswered, [&](const LinkMap::Route& route) {
            const Session* first_hop = sessions.with(route.front());
            return first_hop == nullptr || !first_hop->carries_probes();
        });
    }
}

FailChecks::Ended FailChecks::take_ended(const NoticeTable& notices, Time now) {
    Ended ended;
    std::erase_if(checks_, [&](const auto& each) {
        const Speaker& subject = each.first;
        const Check& check = each.second;
        const Losses losses{notices, check.relevant_from};
        const auto has_lost_it = [&](const Speaker& hop) { return losses.link(hop, subject); };
        const auto is_broken = [&](const auto& route) { return losses.on_way(route, subject); };
        const bool is_late = now >= check.deadline;
        const bool is_dead = std::ranges::all_of(check.last_hops, has_lost_it) ||
                             (is_late && !std::ranges::all_of(check.unanswered, is_broken));
        if (is_dead) {
            ended.deaths.push_back({subject, check.tick});
        } else if (is_late) {
            ++ended.inconclusive;
        }
        return is_dead || is_late;
    });
    return ended;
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
