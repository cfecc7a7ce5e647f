// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/notices/fail_checks.h"

#include <algorithm>
#include <utility>

#include "core/notices/suspects.h"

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
                                              std::vector<LinkMap::Route> routes, Pace pace,
                                              Duration timeout, Time now) {
    if (routes.empty() || checks_.size() >= most_checks) {
        return {};
    }
    std::set<Speaker> last_hops;
    for (const LinkMap::Route& route : routes) {
        last_hops.insert(route.back());
    }
    std::vector<LinkMap::Route> spare;
    for (; routes.size() > (pace == Pace::urgent ? most_probes : 1); routes.pop_back()) {
        spare.push_back(std::move(routes.back()));
    }
    Check& check =
        checks_[death.speaker] = {death, routes, spare, last_hops, now - timeout, now + timeout};
    if (pace == Pace::thrifty && !spare.empty()) {
        check.widens = now + Suspects::patience;
        check.deadline += Suspects::patience;
    }
    return routes;
}

std::vector<std::pair<Cause, LinkMap::Route>> FailChecks::take_further_probes(Time now) {
    std::vector<std::pair<Cause, LinkMap::Route>> probes;
    for (auto& [subject, check] : checks_) {
        if (!check.widens || *check.widens > now) {
            continue;
        }
        // So that they have the whole time-out, however late we are.
        check.deadline += now - *std::exchange(check.widens, {});
        for (; !check.spare.empty() && check.unanswered.size() < most_probes;
             check.spare.pop_back()) {
            check.unanswered.push_back(check.spare.back());
            probes.emplace_back(check.death, check.spare.back());
        }
    }
    return probes;
}

FailChecks::Answered FailChecks::answered(const Notice& ok) {
    const auto place = checks_.find(ok.subject);
    if (place == checks_.end() || place->second.death.tick != ok.tick ||
        std::erase(place->second.unanswered, ok.route) == 0) {
        return {};
    }
    Check& check = place->second;
    if (ok.blocked && ok.lost) {
        check.last_hops.erase(ok.route.back());
        std::erase_if(check.spare, [&](auto& route) { return route.back() == ok.route.back(); });
        if (!check.spare.empty()) {
            check.unanswered.push_back(std::move(check.spare.back()));
            check.spare.pop_back();
            return {.next = check.unanswered.back()};
        }
    }
    if (ok.blocked && (check.last_hops.empty() || !check.unanswered.empty() || check.widens)) {
        return {};
    }
    checks_.erase(place);
    return {ok.blocked ? Verdict::unknown : Verdict::alive};
}

void FailChecks::follow(const Sessions& sessions) {
    std::erase_if(checks_, [&](const auto& each) { return sessions.with(each.first) != nullptr; });
    const auto is_cut_off = [&](const LinkMap::Route& route) {
        const Session* first_hop = sessions.with(route.front());
        return first_hop == nullptr || !first_hop->carries_probes();
    };
    for (auto& [subject, check] : checks_) {
        std::erase_if(check.unanswered, is_cut_off);
        std::erase_if(check.spare, is_cut_off);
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
            ended.deaths.push_back(check.death);
        } else if (is_late) {
            ++ended.inconclusive;
        }
        return is_dead || is_late;
    });
    return ended;
}

std::optional<Time> FailChecks::next_due() const {
    std::optional<Time> next;
    for (const auto& [speaker, check] : checks_) {
        next = earliest({next, check.widens, check.deadline});
    }
    return next;
}

}  // namespace rcn
