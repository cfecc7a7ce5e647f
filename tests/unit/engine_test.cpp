// SPDX-License-Identifier: GPL-2.0-or-later
#include "support.h"

namespace {

constexpr NeighborId teller{7};

Engine engine_with(std::size_t limit = 100) { return {{speaker(0), 60s, limit}, Tick{100}, start}; }

Engine::Heard hear(Engine& engine, const RelayedCause& one, Time now = start,
                   bool has_marks = false) {
    return engine.hear(some_prefix, {&one, 1}, teller, has_marks, now);
}

wire::Attribute described(const Engine& engine, const Outgoing& outgoing, Time now = start) {
    wire::Attribute attribute;
    engine.describe(outgoing, attribute, now);
    return attribute;
}

}  // namespace

TEST(only_unexplained_bad_news_is_named) {
    Engine engine = engine_with();
    EXPECT(!engine.setback(some_prefix, true, false, start));
    EXPECT(!engine.setback(some_prefix, false, true, start));
    EXPECT(engine.table().size() == 0);
    EXPECT(engine.setback(some_prefix, false, false, start));
    EXPECT(described(engine, {some_prefix, true}) ==
           wire::Attribute{false, {stamp(0, 101)}, {relayed(0, 101, 59999ms)}});
    EXPECT(described(engine, {other_prefix, true}) == wire::Attribute{false, {stamp(0, 100)}, {}});
}

TEST(causes_are_relayed_newest_first_with_their_remaining_life) {
    Engine engine = engine_with();
    const std::vector two{relayed(2, 5, 30s), relayed(1, 5, 1h)};
    engine.hear(some_prefix, two, teller, false, start);
    hear(engine, relayed(3, 5, 10001ms));
    EXPECT(described(engine, {some_prefix}, start + 10s).causes ==
           std::vector{relayed(2, 5, 19999ms), relayed(1, 5, 49999ms)});
}

TEST(a_silent_repair_relays_no_cause) {
    Engine engine = engine_with();
    hear(engine, relayed(1, 5));
    EXPECT(described(engine, {.prefix = some_prefix, .same_attributes = true}).causes.empty());
}

TEST(a_prefix_in_flux_is_never_a_mere_replay) {
    Engine engine = engine_with();
    const Outgoing repeat{.prefix = some_prefix, .stamped = true, .repeat = true};
    EXPECT(described(engine, repeat).replay);
    hear(engine, relayed(1, 5));
    EXPECT(!described(engine, repeat).replay);
}

TEST(a_long_trail_loses_its_origins_end) {
    Trail trail(wire::max_stamps, stamp(1, 1));
    trail.back() = stamp(9, 9);
    const Trail sent = described(engine_with(), {some_prefix, true, trail}).stamps;
    EXPECT(sent.size() == wire::max_stamps);
    EXPECT(sent.back() == stamp(1, 1));
}

TEST(hearing_a_cause_again_does_not_prolong_it) {
    Engine engine = engine_with();
    EXPECT(hear(engine, relayed(1, 5)).new_cause);
    EXPECT(!hear(engine, relayed(1, 5), start + 50s).new_cause);
    EXPECT(!hear(engine, relayed(2, 5, 0s)).new_cause);
    EXPECT(engine.table().next_expiry() == start + 60s);
}

TEST(raising_the_tick_does_not_prolong_a_mark) {
    Engine engine = engine_with();
    hear(engine, relayed(1, 5));
    hear(engine, relayed(1, 6), start + 50s, true);
    EXPECT(engine.table().next_expiry() == start + 60s);
    hear(engine, relayed(1, 7), start + 50s, false);
    EXPECT(engine.table().next_expiry() == start + 110s);
}

TEST(a_false_cause_about_us_is_overtaken) {
    Engine engine = engine_with();
    EXPECT(hear(engine, relayed(0, 5000)).about_us);
    EXPECT(described(engine, {some_prefix, true}).stamps == Trail{stamp(0, 5000)});
    EXPECT(!hear(engine, relayed(0, 5000)).about_us);
    EXPECT(!hear(engine, relayed(0, UINT64_MAX)).new_cause);
    EXPECT(engine.clock() == Tick{5000});
}

TEST(the_echo_of_our_own_cause_is_not_false) {
    Engine engine = engine_with();
    engine.setback(some_prefix, false, false, start);
    EXPECT(!hear(engine, relayed(0, 101)).about_us);
    EXPECT(engine.counters().neighbors.false_causes == 0);
}

TEST(a_session_younger_than_the_cause_vouches_for_its_routes) {
    Engine engine = engine_with();
    const Trail trail{stamp(1, 3), stamp(2, 3)};
    engine.neighbors()[teller].session_start = start - 1s;
    hear(engine, relayed(1, 5));
    hear(engine, relayed(2, 5));
    EXPECT(!engine.corrected(some_prefix, trail, teller));
    engine.neighbors()[teller].session_start = start + 1s;
    EXPECT(engine.corrected(some_prefix, trail, teller) == Trail{stamp(1, 5), stamp(2, 3)});
}

TEST(a_neighbour_that_cries_wolf_is_ignored) {
    Engine engine = engine_with();
    hear(engine, relayed(1, 5));
    for (const Duration later : {1s, 2s, 3s, 4s}) {
        EXPECT(!engine.unconfirmed(teller, 0, start + later));
    }
    EXPECT(!engine.unconfirmed(teller, 1, start + 5s));
    EXPECT(!engine.unconfirmed(teller, 1, start + 6s));
    EXPECT(engine.unconfirmed(teller, 1, start + 7s));
    EXPECT(!hear(engine, relayed(2, 5), start + 8s).new_cause);
    EXPECT(hear(engine, relayed(2, 5), start + 607s).new_cause);
}

TEST(a_dropped_cause_still_hurries_the_news) {
    Engine engine = engine_with(0);
    EXPECT(!engine.withdrawal_is_urgent(some_prefix, {}, start));
    EXPECT(!hear(engine, relayed(1, 5)).new_cause);
    EXPECT(engine.counters().neighbors.causes_dropped == 1);
    EXPECT(engine.withdrawal_is_urgent(some_prefix, {}, start + 59s));
    EXPECT(!engine.withdrawal_is_urgent(some_prefix, {}, start + 60s));
}

TEST(a_cause_at_the_trails_end_is_the_origins) {
    Engine engine = engine_with();
    hear(engine, relayed(1, 5));
    EXPECT(engine.fast_path_wait(some_prefix, Trail{stamp(2, 1), stamp(1, 1)}, Engine::News::other,
                                 50ms, 1, start) == 0ms);
    EXPECT(engine.fast_path_wait(some_prefix, Trail{stamp(1, 1), stamp(2, 1)}, Engine::News::other,
                                 50ms, 1, start) == 2ms);
}

TEST(a_router_gathers_longer_once_it_has_no_need_to_name_itself) {
    const auto wait_after_two_causes = [](const Trail& best) {
        Engine engine = engine_with();
        std::optional<Duration> wait;
        for (const unsigned number : {2U, 3U}) {
            hear(engine, relayed(number, 5));
            wait = engine.fast_path_wait(some_prefix, best, Engine::News::new_cause,
                                         wait.value_or(50ms), 1, start);
        }
        return wait;
    };
    EXPECT(wait_after_two_causes({stamp(2, 1), stamp(1, 1)}) == 5ms);
    EXPECT(!wait_after_two_causes({stamp(4, 1), stamp(1, 1)}));
}
