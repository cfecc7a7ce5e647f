// SPDX-License-Identifier: GPL-2.0-or-later
// The figures are those of "Improving BGP convergence through consistency assertions".
#include "core/assertions/assertions.h"

#include <numeric>
#include <set>

#include "support.h"

namespace {

using Session = Assertions::Session;
// For each neighbour whose path is infeasible, the neighbours that it conflicts with.
using ConflictSets = std::map<unsigned, std::set<unsigned>>;

constexpr unsigned us = 99;

Session with(unsigned id, unsigned asn = 0) {
    return {NeighborId{id}, asn == 0 ? id : asn, 1, true};
}

Session declared(Session session) {
    session.failure_withdrawals = true;
    return session;
}

// Holds the routes, as bgpd does. A neighbour's id is its AS number, unless its session says.
class Router {
public:
    explicit Router(const std::vector<Session>& sessions, std::size_t limit = 1000) {
        assertions.configure({5s, limit});
        assertions.set_sessions(sessions);
    }

    void announce(unsigned from, const AsPath& path, const Trail& trail = {}) {
        const Assertions::Route route{NeighborId{from}, path, trail};
        hear(from, &route);
        if (from_as(path, us).empty()) {
            held_[from] = {path, trail};
        }
    }

    void withdraw(unsigned from) { hear(from, nullptr); }
    void lose(unsigned from) { held_.erase(from); }

    ConflictSets conflicts() {
        std::vector<Assertions::Route> routes;
        for (const auto& [from, route] : held_) {
            routes.push_back({NeighborId{from}, route.first, route.second, stale == from});
        }
        ConflictSets sets;
        for (const auto& [route, neighbor] : assertions.judge(some_prefix, routes)) {
            sets[unsigned(routes[route].neighbor)].insert(unsigned(neighbor));
        }
        return sets;
    }

    Assertions assertions;
    Time now = start;
    unsigned stale = 0;

private:
    void hear(unsigned from, const Assertions::Route* after) {
        const auto old = held_.extract(from);
        const Assertions::Route held{NeighborId{from}, old ? old.mapped().first : AsPathView{}};
        assertions.hear(some_prefix, NeighborId{from}, old ? &held : nullptr, after, now);
    }

    std::map<unsigned, std::pair<AsPath, Trail>> held_;
};

Router figure_4(const Session& origin) {
    Router router({origin, with(5696), with(1)});
    router.announce(2129, {2129});
    router.announce(5696, {5696, 2129});
    router.announce(1, {1, 5696, 2129});
    return router;
}

// Neighbour 2 goes through AS 1, whose way to the origin is about to change.
Router figure_2a(std::vector<Session> more = {}) {
    more.insert(more.end(), {with(1), with(2)});
    Router router(more);
    router.announce(1, {1, 9});
    router.announce(2, {2, 1, 9});
    return router;
}

const ConflictSets second_against_first{{2, {1}}};

}  // namespace

TEST(figure_2a_a_route_change_and_the_update_that_confirms_it) {
    Router router = figure_2a();
    router.announce(1, {1, 7, 8, 9});
    EXPECT(router.conflicts() == second_against_first);
    router.announce(2, {2, 1, 7, 8, 9});
    EXPECT(router.conflicts().empty());
}

TEST(figure_2a_news_that_comes_first_by_the_longer_way) {
    Router router({with(1), with(2)});
    router.announce(1, {1, 7, 8, 9});
    router.announce(2, {2, 1, 7, 8, 9});
    router.announce(2, {2, 1, 9});
    EXPECT(router.conflicts() == second_against_first);
    router.announce(1, {1, 9});
    EXPECT(router.conflicts().empty());
}

TEST(figure_2b_a_path_that_avoids_the_neighbour_is_not_judged) {
    Router router({declared(with(1)), with(2)});
    router.announce(1, {1, 7, 9});
    router.announce(2, {2, 7, 9});
    router.withdraw(1);
    EXPECT(router.conflicts().empty());
}

TEST(figure_4b_a_failure_withdrawal) {
    Router router = figure_4(declared(with(2129)));
    EXPECT(router.conflicts().empty());
    router.withdraw(2129);
    EXPECT(router.conflicts() == ConflictSets{{5696, {2129}}, {1, {2129}}});
}

TEST_EACH(figure_4c_a_policy_withdrawal_or_one_that_rcn_would_explain, 2) {
    Session origin = with(2129);
    origin.has_rcn = origin.failure_withdrawals = row == 1;
    Router router = figure_4(origin);
    router.withdraw(2129);
    EXPECT(router.conflicts().empty());
}

TEST(a_path_is_freed_only_when_its_conflict_set_empties) {
    Router router = figure_4(declared(with(2129)));
    router.withdraw(2129);
    router.announce(5696, {5696, 7, 2129});
    EXPECT(router.conflicts()[1] == std::set{2129U, 5696U});
    router.announce(2129, {2129});
    EXPECT(router.conflicts() == ConflictSets{{1, {5696}}});
    router.announce(5696, {5696, 2129});
    EXPECT(router.conflicts().empty());
}

TEST(a_policy_withdrawal_leaves_only_the_route_left_before_it_infeasible) {
    Router router = figure_2a();
    router.announce(1, {1, 7, 9});
    router.withdraw(1);
    EXPECT(router.conflicts() == second_against_first);
    for (const unsigned detour : {7U, 8U}) {
        router.announce(2, {2, 1, detour, 9});
        EXPECT(router.conflicts().empty());
    }
}

TEST(a_route_that_was_taken_up_again_is_not_left) {
    Router router = figure_2a();
    router.announce(1, {1, 7, 9});
    router.announce(1, {1, 9});
    router.withdraw(1);
    EXPECT(router.conflicts().empty());
}

TEST(a_route_that_loops_through_us_still_counts) {
    Router router = figure_2a();
    router.announce(1, {1, us, 9});
    EXPECT(router.conflicts() == second_against_first);
}

TEST_EACH(the_loss_of_our_own_session_proves_nothing, 2) {
    Router router = figure_2a();
    router.announce(1, {1, 7, 9});
    router.lose(1);
    Session first = with(1);
    first.established = row == 1;
    first.epoch += unsigned(row);
    router.assertions.set_sessions(std::vector{first, with(2)});
    EXPECT(router.conflicts().empty());
}

TEST(a_standing_difference_is_never_asserted) {
    Router router({with(1), with(2), with(3)});
    router.announce(2, {2, 1, 7, 9});
    router.announce(1, {1, 9});
    router.announce(3, {3, 9});
    router.announce(1, {1, 1, 9});
    EXPECT(router.assertions.statements() == 0);
    router.announce(3, {3, 8, 9});
    EXPECT(router.assertions.statements() == 1);
    EXPECT(router.conflicts().empty());
}

TEST(prepending_is_no_disagreement) {
    Router router = figure_2a();
    router.announce(1, {1, 1, 1, 7, 9});
    router.announce(2, {2, 2, 1, 7, 7, 9, 9});
    EXPECT(router.conflicts().empty());
}

TEST(an_as_that_policy_put_in_front_is_skipped) {
    Router router = figure_2a();
    router.announce(1, {50, 1, 7, 9});
    EXPECT(router.conflicts() == second_against_first);
    router.announce(2, {2, 1, 7, 9});
    EXPECT(router.conflicts().empty());
}

TEST_EACH(some_words_prove_nothing, 3) {
    AsPath endless(Assertions::longest_path + 1);
    std::iota(endless.begin(), endless.end(), 1000);
    endless[0] = 1;
    const AsPath with_as_set;
    const AsPath of_a_route_server{7, 9};
    Router router = figure_2a();
    router.announce(1, std::array{with_as_set, of_a_route_server, endless}.at(std::size_t(row)));
    EXPECT(router.conflicts().empty());
}

TEST(a_stale_route_is_nobodys_word) {
    Router router = figure_2a();
    router.stale = 1;
    router.announce(2, {2, 1, 7, 9});
    EXPECT(router.conflicts().empty());
}

TEST(an_add_path_sender_is_no_witness) {
    Router router = figure_2a();
    Session first = with(1);
    first.sends_add_path = true;
    router.assertions.set_sessions(std::vector{first, with(2)});
    router.announce(1, {1, 7, 9});
    router.announce(2, {2, 1, 8, 9});
    EXPECT(router.conflicts().empty());
}

TEST(only_the_first_mention_of_an_as_is_judged) {
    Router router = figure_2a();
    router.announce(1, {1, 7, 1, 9});
    router.announce(2, {2, 1, 7, 1, 9});
    EXPECT(router.conflicts().empty());
}

TEST(without_stamps_all_sessions_with_an_as_must_agree) {
    Router router = figure_2a({with(11, 1)});
    router.announce(1, {1, 7, 9});
    EXPECT(router.conflicts().empty());
    router.announce(11, {1, 8, 9});
    EXPECT(router.conflicts().empty());
    router.announce(11, {1, 7, 9});
    EXPECT(router.conflicts() == second_against_first);
}

TEST(a_partitioned_as_has_not_lost_the_route_until_every_part_says_so) {
    Router router({declared(with(1)), declared(with(11, 1)), with(2)});
    router.announce(1, {1, 9});
    router.announce(11, {1, 9});
    router.announce(2, {2, 1, 9});
    router.withdraw(1);
    EXPECT(router.conflicts().empty());
    router.withdraw(11);
    EXPECT(router.conflicts() == second_against_first);
}

TEST(a_session_of_the_other_family_has_no_say) {
    Session ipv6 = with(11, 1);
    ipv6.ipv6 = true;
    Router router = figure_2a({ipv6});
    router.announce(1, {1, 7, 9});
    EXPECT(router.conflicts() == second_against_first);
}

TEST(stamps_tell_logical_ases_apart_by_entry_router) {
    const auto entering_at = [](unsigned entry) {
        return Trail{{{1, 5}, Tick{}}, {{1, entry}, Tick{}}};
    };
    Router router({with(1), with(11, 1), with(2), with(3)});
    router.announce(1, {1, 9}, entering_at(10));
    router.announce(11, {1, 8, 9}, entering_at(20));
    router.announce(2, {2, 1, 9}, entering_at(10));
    router.announce(3, {3, 1, 8, 9}, entering_at(20));
    router.announce(1, {1, 7, 9}, entering_at(10));
    EXPECT(router.conflicts() == second_against_first);
    router.announce(1, {1, 7, 9}, entering_at(30));
    EXPECT(router.conflicts().empty());
}

TEST(a_mark_gets_the_whole_hold_time_and_no_more) {
    Router router = figure_2a({with(3)});
    router.announce(3, {3, 9});
    router.announce(3, {3, 8, 9});
    router.now += 4s;
    for (const unsigned detour : {5U, 6U, 7U}) {
        router.announce(1, {1, detour, 9});
        EXPECT(router.conflicts() == second_against_first);
        router.now += 1s;
    }
    EXPECT(!router.assertions.pop_expired(start + 8999ms));
    EXPECT(router.assertions.pop_expired(start + 9s) == some_prefix);
    EXPECT(router.conflicts().empty());
    EXPECT(router.assertions.statements() == 0);
    EXPECT(!router.assertions.next_expiry());
}

TEST(changes_beyond_the_limit_are_dropped_and_counted) {
    Router router({with(1), with(2)}, 1);
    for (const unsigned detour : {7U, 8U}) {
        router.announce(1, {1, detour, 9});
        router.announce(2, {2, detour, 9});
    }
    EXPECT(router.assertions.statements() == 1);
    EXPECT(router.assertions.statements_dropped() == 1);
}
