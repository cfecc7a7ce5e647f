// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/history/history.h"

#include "core/history/log_quota.h"
#include "support.h"

namespace {

using Kind = RootCause::Kind;
using What = History::What;

History history_of(std::size_t events, std::size_t steps) {
    History history;
    history.configure({events, steps});
    return history;
}

RootCause root(Kind kind, std::uint64_t tick, unsigned other = 0, std::uint64_t teller = 1) {
    return {kind, cause(9, tick), speaker(other), NeighborId{teller}};
}

}  // namespace

TEST(a_cause_is_one_event_whoever_tells_it_and_however) {
    History history = history_of(10, 10);
    history.announced(root(Kind::network, 5), start);
    history.caused(some_prefix, root(Kind::route, 5, 0, 2), start + 1s);
    history.caused(other_prefix, root(Kind::route, 5, 0, 3), start + 2s);

    EXPECT(history.events().size() == 1);
    const History::Event& event = history.events().front();
    EXPECT(event.root.kind == Kind::network);
    EXPECT(event.root.neighbor == NeighborId{1});
    EXPECT(event.first_seen == start);
    EXPECT(event.last_seen == start + 2s);
    EXPECT(event.prefixes == 2);
    EXPECT(event.first_prefix == some_prefix);
}

TEST(notices_about_links_and_routers_are_events_of_their_own) {
    History history = history_of(10, 10);
    for (const RootCause& each :
         {root(Kind::route, 5), root(Kind::route, 6), root(Kind::link, 5, 1),
          root(Kind::link, 5, 2), root(Kind::router, 5, 1)}) {
        history.announced(each, start);
    }
    history.announced(root(Kind::router, 5, 2), start);
    EXPECT(history.events().size() == 5);
}

TEST(a_notice_counts_a_prefix_once_and_only_the_paths_that_it_spared_us) {
    History history = history_of(10, 10);
    const RootCause link = root(Kind::link, 5, 1);
    history.condemned(some_prefix, link, {}, true, false, start);
    history.condemned(some_prefix, link, {}, true, false, start);
    history.condemned(other_prefix, link, {}, false, false, start);

    EXPECT(history.events().front().prefixes == 2);
    EXPECT(history.events().front().paths_skipped == 2);
    EXPECT(history.steps_of(some_prefix, 9).size() == 3);
    EXPECT(history.steps_of(other_prefix, 9).size() == 1);
}

TEST(news_is_taken_once_and_again_after_a_change) {
    History history = history_of(10, 10);
    history.caused(some_prefix, root(Kind::route, 5), start);
    EXPECT(!history.take_news().at(0).reported);
    EXPECT(history.take_news().empty());
    history.caused(other_prefix, root(Kind::route, 5), start);
    EXPECT(history.take_news().at(0).reported);
}

TEST(the_oldest_go_first_and_unreported_ones_are_counted) {
    History history = history_of(2, 3);
    for (std::uint64_t tick = 1; tick <= 6; ++tick) {
        history.caused(some_prefix, root(Kind::route, tick), start + 1s * tick);
        if (tick == 1) {
            history.take_news();
        }
    }
    EXPECT(history.events().size() == 2);
    EXPECT(history.events().front().id == 5);
    EXPECT(history.take_missed() == 3);
    EXPECT(history.take_missed() == 0);
    EXPECT(history.forgotten_until() == start + 3s);
    EXPECT(history.counts().steps_dropped == 3);

    const auto latest = history.steps_of(some_prefix, 2);
    EXPECT(latest.size() == 2);
    EXPECT(latest[0].time == start + 5s);
    EXPECT(latest[1].time == start + 6s);

    history.configure({1, 0});
    history.add({some_prefix, What::chosen, false, start, {}, {}});
    EXPECT(history.events().front().id == 6);
    EXPECT(history.steps_of(some_prefix, 9).empty());
}

TEST(a_forgotten_cause_returns_under_a_new_number) {
    History history = history_of(1, 0);
    history.announced(root(Kind::route, 5), start);
    history.clear(start);
    history.announced(root(Kind::route, 5), start);
    EXPECT(history.events().size() == 1);
    EXPECT(history.events().front().id == 2);
}

TEST(a_sketch_says_when_it_is_not_the_whole_path) {
    const std::vector<std::uint32_t> path{1, 2, 3, 4, 5, 6, 7, 8, 9, 10};
    const PathSketch cut{NeighborId{1}, path, false};
    EXPECT(cut.shortened);
    EXPECT(cut.as_path().size() == 9);
    EXPECT(cut.as_path().back() == 9);
    EXPECT(!PathSketch(NeighborId{1}, AsPathView{path}.first(9), false).shortened);
}

TEST(a_moving_table_leaves_a_second_s_quota_of_steps_and_says_so) {
    History history = history_of(10, 50'000);
    for (int prefix = 0; prefix < 30'000; ++prefix) {
        history.caused(some_prefix, root(Kind::route, 5), start);
    }
    EXPECT(history.steps_of(some_prefix, SIZE_MAX).size() == 10'000);
    EXPECT(history.events().front().prefixes == 30'000);
    EXPECT(history.counts().steps_dropped == 20'000);
    EXPECT(history.forgotten_until() == start);
    EXPECT(!history.has_room(start + 999ms));
    EXPECT(history.takes_step(start + 1s));
}

TEST(first_routes_are_left_out_from_a_long_backlog_until_its_end) {
    History history = history_of(10, 10);
    EXPECT(!history.skips_selection(true, 256, start));
    EXPECT(!history.forgotten_until());
    EXPECT(history.skips_selection(true, 257, start));
    EXPECT(history.forgotten_until() == start);
    EXPECT(!history.skips_selection(false, 2, start));
    EXPECT(history.skips_selection(true, 1, start));
    EXPECT(!history.skips_selection(true, 1, start));
}

TEST(a_path_that_is_only_watched_is_not_skipped) {
    History history = history_of(10, 10);
    history.condemned(some_prefix, root(Kind::route, 5), {}, true, true, start);
    EXPECT(history.events().front().paths_skipped == 0);
    EXPECT(history.events().front().paths_avoidable == 1);
}

TEST(the_longest_prefix_with_a_step_covers_an_address) {
    const Prefix address{false, {10, 1, 255, 3}, 32};
    History history = history_of(10, 10);
    history.caused({true, {}, 0}, root(Kind::route, 5), start);
    EXPECT(history.longest_covering(address) == -1);
    history.caused({false, {10, 1, 224}, 19}, root(Kind::route, 5), start);
    history.caused({false, {10}, 8}, root(Kind::route, 5), start);
    history.caused({false, {10, 1, 254}, 24}, root(Kind::route, 5), start);
    EXPECT(history.longest_covering(address) == 19);
}

TEST(the_log_takes_a_burst_and_counts_what_it_left_out) {
    LogQuota quota;
    unsigned lines = 0;
    for (std::uint64_t id = 6; id <= 30; ++id) {
        lines += quota.admits(id, start) ? 1 : 0;
    }
    EXPECT(lines == 10);
    EXPECT(quota.take_left_out() == 20);
    EXPECT(quota.admits(31, start + 10s));
    EXPECT(quota.take_left_out() == 0);
}
