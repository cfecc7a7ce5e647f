// SPDX-License-Identifier: GPL-2.0-or-later
#include "support.h"

namespace {

using enum Advice::Action;
constexpr auto none = Offer::Copy::none;
constexpr auto same = Offer::Copy::same_attributes;
constexpr auto other = Offer::Copy::other_attributes;
using Queued = Offer::Queued;

// The table holds the cause (2, 10).
const Trail dead{stamp(2, 9)};
const Trail fresh{stamp(2, 10)};
const Trail unrelated{stamp(3, 1)};

const struct {
    Offer offer;
    Advice::Action action;
    bool urgent;
} rows[] = {
    // Rule 2
    {{dead, none}, withdraw, false},
    {{dead, other}, withdraw, false},
    {{dead, same}, keep, false},
    {{dead, same, Queued::other_attributes}, withdraw, false},
    {{dead, same, Queued::withdrawal}, withdraw, false},
    {{.trail = dead, .held = same, .replaying = true}, as_plain_bgp, false},
    {{.trail = dead, .held = none, .replaying = true}, withdraw, false},
    // Rule 5
    {{.trail = fresh, .held = same, .sent = dead, .takes_stamps = true}, send, true},
    {{.trail = fresh, .held = same, .sent = unrelated, .takes_stamps = true}, as_plain_bgp, false},
    {{.trail = fresh, .held = same, .outgrown = true, .takes_stamps = true}, send, false},
    {{.held = same, .overtaken = true, .takes_stamps = true}, send, true},
    {{.trail = fresh, .held = same, .sent = fresh, .takes_stamps = true}, as_plain_bgp, false},
    {{.trail = fresh, .held = same, .sent = dead}, as_plain_bgp, false},
    // Rule 6
    {{fresh, none}, as_plain_bgp, true},
    {{.trail = fresh, .held = other, .sent = dead}, as_plain_bgp, true},
    {{.trail = fresh, .held = other, .overtaken = true}, as_plain_bgp, true},
    {{.trail = fresh, .held = other, .sent = unrelated}, as_plain_bgp, false},
    // The route is back before its withdrawal has left.
    {{fresh, same, Queued::withdrawal}, send, true},
};

}  // namespace

TEST_EACH(what_a_neighbour_is_told, std::size(rows)) {
    Engine engine({speaker(1), 60s, 10}, Tick{1}, start);
    engine.hear(some_prefix, std::array{relayed(2, 10)}, NeighborId{2}, false, start);
    Offer offer = rows[row].offer;
    offer.mark = offer.trail.data() == dead.data() ? Offer::Mark::acted_on : Offer::Mark::none;
    const Advice advice = engine.advise(some_prefix, offer, start);
    EXPECT(advice.action == rows[row].action);
    EXPECT(advice.urgent == rows[row].urgent);
}

TEST(without_a_cause_mrai_applies_unless_one_was_dropped) {
    for (const Offer& offer :
         {Offer{fresh, none}, Offer{.trail = fresh, .held = other, .sent = dead}}) {
        EXPECT(!advise(offer, {}).urgent);
        EXPECT(advise(offer, {.causes_missing = true}).urgent);
    }
}

TEST(watch_only_withholds_and_hurries_nothing) {
    Engine engine({speaker(1), 60s, 10, true}, Tick{1}, start);
    engine.hear(some_prefix, std::array{relayed(2, 10)}, NeighborId{2}, false, start);
    const Advice advice =
        engine.advise(some_prefix, {.trail = dead, .mark = Offer::Mark::watched}, start);
    EXPECT(advice.action == as_plain_bgp);
    EXPECT(!advice.urgent);
    EXPECT(engine.counters().avoidable == 1);
    EXPECT(!engine.withdrawal_is_urgent(some_prefix, {}, start));
    EXPECT(!engine.fast_path_wait(some_prefix, dead, Engine::News::local_loss, 50ms, 1, start));
}

TEST(only_a_worse_route_flushes_the_one_that_a_neighbour_holds) {
    const auto flushes = [](const Offer& offer, bool enabled = true) {
        Engine engine({.self = speaker(1), .ghost_flushing = enabled}, Tick{1}, start);
        return engine.advise(some_prefix, offer, start).flush_if_held;
    };
    EXPECT(flushes({.held = other, .worse = true}));
    EXPECT(flushes({.held = other, .queued = Queued::withdrawal, .worse = true}));
    EXPECT(!flushes({.held = other, .worse = true}, false));
    EXPECT(!flushes({.held = other}));
    EXPECT(!flushes({.held = same, .worse = true}));
    EXPECT(!flushes({.held = none, .worse = true}));
}
