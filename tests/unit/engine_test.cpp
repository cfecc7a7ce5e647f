// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/rcn/holes.h"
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

TEST(naming_ourselves_moves_the_stamp_of_that_prefix_alone) {
    Engine engine = engine_with();
    engine.name_ourselves(some_prefix, start);
    EXPECT(described(engine, {some_prefix, Stamping::plain}) ==
           wire::Attribute{false, {stamp(0, 101)}, {relayed(0, 101, 59999ms)}});
    EXPECT(described(engine, {other_prefix, Stamping::plain}) ==
           wire::Attribute{false, {stamp(0, 100)}, {}});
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

TEST(a_long_trail_loses_its_origins_end) {
    Trail trail(wire::max_stamps, stamp(1, 1));
    trail.back() = stamp(9, 9);
    const Trail sent = described(engine_with(), {some_prefix, Stamping::plain, trail}).stamps;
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
    EXPECT(described(engine, {some_prefix, Stamping::plain}).stamps == Trail{stamp(0, 5000)});
    EXPECT(!hear(engine, relayed(0, 5000)).about_us);
    EXPECT(!hear(engine, relayed(0, UINT64_MAX)).new_cause);
    EXPECT(engine.clock() == Tick{5000});
}

TEST(a_twins_cause_is_somebody_elses_unless_its_run_was_lost) {
    Engine engine({.self = speaker(0), .hold_time = 60s, .cause_limit = 9, .run = 7}, Tick{100},
                  start);
    const Engine::Heard heard = hear(engine, {{speaker(0), Tick{5000}, 8}, 60s});
    EXPECT((heard.new_cause && !heard.about_us));
    EXPECT(!engine.is_obsolete(some_prefix, Trail{{speaker(0), Tick{100}, 7}}));
    EXPECT(engine.is_obsolete(some_prefix, Trail{{speaker(0), Tick{100}, 8}}));
    EXPECT(hear(engine, relayed(0, 5000)).about_us);
    EXPECT(engine.own_stamp(some_prefix, start).tick == Tick{5000});
}

TEST(only_a_neighbour_with_cuts_is_told_of_runs) {
    Engine engine({.self = speaker(0), .hold_time = 60s, .cause_limit = 9, .run = 7}, Tick{100},
                  start);
    engine.name_ourselves(some_prefix, start);
    const auto plain = described(engine, {some_prefix, Stamping::plain});
    const auto cuts =
        described(engine, {.prefix = some_prefix, .stamping = Stamping::cuts, .with_cuts = true});
    EXPECT(std::pair{plain.stamps[0].run, plain.causes[0].cause.run} == std::pair<Run, Run>{0, 0});
    EXPECT(std::pair{cuts.stamps[0].run, cuts.causes[0].cause.run} == std::pair<Run, Run>{7, 7});
}

TEST(the_echo_of_our_own_cause_is_not_false) {
    Engine engine = engine_with();
    engine.name_ourselves(some_prefix, start);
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

TEST(only_a_prefix_that_flaps_loses_its_pass_through_mrai) {
    Engine engine = engine_with();
    const auto passes = [&](const Prefix& prefix, std::uint64_t tick, Duration after) {
        engine.hear(prefix, std::array{relayed(1, tick)}, teller, false, start + after);
        return engine.may_skip_mrai(prefix, {}, teller, 30s, start + after);
    };
    for (unsigned tick = 1; tick <= 20; ++tick) {
        EXPECT(passes(some_prefix, tick, tick * 1s) == (tick <= 10));
        EXPECT(passes({false, {10, std::uint8_t(tick)}, 16}, tick, tick * 1s));
    }
    EXPECT(passes(some_prefix, 21, 50s));
}

TEST(a_hole_overlaps_what_covers_it_or_lies_in_it_for_a_while) {
    Holes holes;
    holes.add(some_prefix, start);
    EXPECT(holes.overlaps({false, {192, 0, 2}, 23}, start));
    EXPECT(holes.overlaps({}, start));
    EXPECT(holes.overlaps({false, {192, 0, 2, 128}, 25}, start));
    EXPECT(!holes.overlaps({false, {192, 0, 3}, 24}, start));
    EXPECT(!holes.overlaps({false, {192, 0}, 23}, start));
    EXPECT(!holes.overlaps({true, {}, 0}, start));
    EXPECT(!holes.overlaps({}, start + 1min));
    EXPECT(holes.is_empty());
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

TEST(a_cause_remembers_whether_there_was_a_route_to_lose) {
    Engine engine = engine_with();
    const auto hear_tick = [&](std::uint64_t tick, bool has_route) {
        engine.hear(some_prefix, std::array{relayed(2, tick)}, NeighborId{2}, false, start,
                    Engine::Source::update, has_route);
        return engine.has_cause_that_met_a_route(some_prefix);
    };
    EXPECT(!hear_tick(1, false));
    EXPECT(hear_tick(2, true));
    EXPECT(hear_tick(3, false));
}

TEST(of_many_updates_only_those_with_a_cause_skip_tcps_delay) {
    Engine engine = engine_with();
    hear(engine, relayed(1, 5));
    EXPECT(engine.sends_at_once(some_prefix, 5000));
    EXPECT(!engine.sends_at_once(other_prefix, 5000));
    EXPECT(engine.sends_at_once(other_prefix, 5));
}
