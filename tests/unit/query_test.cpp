// SPDX-License-Identifier: GPL-2.0-or-later
#include "support.h"

namespace {

constexpr NeighborId asker{7};
const Trail best{stamp(1, 5), stamp(2, 5)};

wire::Attribute query_about(const RelayedCause& one) {
    return {false, {stamp(0, 100), stamp(1, 5), stamp(2, 5)}, {one}, some_prefix};
}

Engine fresh_engine() { return {{speaker(0), 60s, 100}, Tick{100}, start}; }

}  // namespace

TEST(a_doubt_is_due_once_after_a_second) {
    Doubts doubts;
    doubts.raise(some_prefix, start);
    doubts.raise(some_prefix, start + 1ms);
    EXPECT(doubts.next_due() == start + 1s);
    EXPECT(!doubts.pop_due(start + 999ms));
    EXPECT(doubts.pop_due(start + 1s) == some_prefix);
    EXPECT(!doubts.next_due());
}

TEST(a_doubt_that_was_asked_about_is_due_again_later_unless_it_is_raised_anew) {
    Doubts doubts;
    doubts.asked(some_prefix, start);
    EXPECT(doubts.next_due() == start + 5s);
    doubts.raise(some_prefix, start);
    EXPECT(doubts.pop_due(start + 1s) == some_prefix);
    EXPECT(!doubts.next_due());
}

TEST(doubts_past_the_limit_call_for_a_census_that_speeds_up_while_it_lifts_marks) {
    Doubts doubts;
    for (unsigned n = 0; n < 2 * Doubts::limit; ++n) {
        doubts.raise({false, {static_cast<std::uint8_t>(n >> 8), static_cast<std::uint8_t>(n)}, 16},
                     start);
    }
    std::size_t count = 0;
    while (doubts.pop_due(start + 1s)) {
        ++count;
    }
    EXPECT(count == Doubts::limit);
    EXPECT(doubts.next_due() == start + 1s);
    EXPECT(doubts.begin_round(0, start + 999ms) == 0);
    EXPECT(doubts.begin_round(0, start + 1s) == 1024);
    EXPECT(doubts.begin_round(1000, start + 1500ms) == 0);
    EXPECT(doubts.begin_round(1000, start + 2s) == 2000);
    EXPECT(doubts.begin_round(900'000, start + 3s) == 4000);
    EXPECT(doubts.begin_round(900'000, start + 4s) == 1024);
    doubts.end_census();
    EXPECT(!doubts.next_due());
}

TEST(only_old_causes_that_condemn_the_path_are_asked_about) {
    Engine engine = fresh_engine();
    const std::vector causes{relayed(2, 6), relayed(3, 6)};
    engine.hear(some_prefix, causes, asker, false, start);
    EXPECT(!engine.query(some_prefix, best, start + 500ms));
    EXPECT(engine.doubts().next_due());
    EXPECT(engine.query(some_prefix, best, start + 1s) ==
           wire::Attribute{false, best, {relayed(2, 6, 58999ms)}, some_prefix});
}

TEST(a_query_follows_the_best_path_that_it_condemns) {
    EXPECT(fresh_engine().pass_on(query_about(relayed(2, 6)), best, best, asker, start) ==
           wire::Attribute{false, best, {relayed(2, 6)}, some_prefix});
}

TEST(a_query_stops_at_its_speaker_at_a_newer_path_and_where_a_tie_stands) {
    Engine engine = fresh_engine();
    const Trail own{stamp(0, 1)};
    const Trail with_a_tie{stamp(1, 5), stamp(2, 5), beside(3, 5)};
    EXPECT(!engine.pass_on(query_about(relayed(0, 101)), own, own, asker, start));
    EXPECT(!engine.pass_on(query_about(relayed(2, 5)), best, best, asker, start));
    EXPECT(!engine.pass_on(query_about(relayed(2, 6)), best, with_a_tie, asker, start));
}

TEST(a_query_whose_trail_does_not_shorten_passes_a_few_routers_and_no_more) {
    Engine engine = fresh_engine();
    std::optional query = query_about(relayed(2, 6, 24h));
    const Trail no_shorter{stamp(3, 1), stamp(1, 5), stamp(2, 5)};
    int passed = 0;
    while (passed < 100 && (query = engine.pass_on(*query, no_shorter, no_shorter, asker, start))) {
        ++passed;
    }
    EXPECT(passed == 5);
}
