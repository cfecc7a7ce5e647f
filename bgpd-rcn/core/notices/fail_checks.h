// SPDX-License-Identifier: GPL-2.0-or-later
// Tells a dead router from a dead link, by probes that go round the link (the paper's 5.1, 5.2).
#pragma once

#include "core/notices/link_map.h"
#include "core/notices/sessions.h"
#include "core/rcn/notice_table.h"

namespace rcn {

class FailChecks {
public:
    static constexpr std::size_t most_probes = 4;
    static constexpr std::size_t most_checks = 1024;

    enum class Verdict { none, alive, unknown };
    // A thrifty check takes one way first, and the others only if that brings no ROUTER OK.
    enum class Pace { urgent, thrifty };

    // Returns the routes to probe. `death` is the cause to announce if no answer comes.
    std::vector<LinkMap::Route> begin(const Cause& death, std::vector<LinkMap::Route> routes,
                                      Pace pace, Duration timeout, Time now);
    std::vector<std::pair<Cause, LinkMap::Route>> take_further_probes(Time now);

    struct Answered {
        Verdict verdict = Verdict::none;
        std::optional<LinkMap::Route>
            next{};  // to probe in the place of one whose last link is down
    };

    Answered answered(const Notice& ok);
    // A session with the router may have come back, or that by which a probe left may have gone.
    void follow(const Sessions& sessions);

    struct Ended {
        std::vector<Cause> deaths;
        std::size_t inconclusive = 0;
    };

    // A router is dead if its every known link is, or if no answer came by a way that stayed up.
    Ended take_ended(const NoticeTable& notices, Time now);
    [[nodiscard]] std::optional<Time> next_due() const;
    [[nodiscard]] std::size_t size() const { return checks_.size(); }

private:
    struct Check {
        Cause death;
        std::vector<LinkMap::Route> unanswered;
        std::vector<LinkMap::Route> spare;
        std::set<Speaker> last_hops;  // but for those that have answered that they lost it
        Time relevant_from;  // an older link notice may be about a link that has been repaired
        Time deadline;
        std::optional<Time> widens{};  // when a thrifty check takes further ways
    };

    counted::Map<Memory::notices, Speaker, Check> checks_;
};

}  // namespace rcn
