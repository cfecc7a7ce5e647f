// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/overload/batching.h"

#include "core/wire/message_kind.h"
#include "support.h"

namespace {

using Admission = Batching::Admission;

Bytes message(std::uint8_t type, const Bytes& body = {}) {
    Bytes whole(19 + body.size(), 0xff);
    whole[18] = type;
    std::ranges::copy(body, whole.begin() + 19);
    return whole;
}

const Bytes withdrawal = message(2, {0, 2, 8, 10, 0, 0});
const Bytes end_of_rib = message(2, {0, 0, 0, 0});
const Bytes keepalive = message(4);
const Sender alice{NeighborId{1}};
const Sender bob{NeighborId{2}};

const std::vector<std::pair<Bytes, MessageKind>> kinds{
    {withdrawal, MessageKind::routes},
    {message(2, {0, 0, 0, 4, 0x40, 1, 1, 0, 8, 10}), MessageKind::routes},
    {message(2, {0, 0, 0, 8, 0x80, 15, 5, 0, 2, 1, 8, 32}), MessageKind::routes},
    {message(2, {0, 0, 0, 4, 0x80, 14, 1, 0}), MessageKind::routes},
    {end_of_rib, MessageKind::marker},
    {message(2, {0, 0, 0, 6, 0x80, 15, 3, 0, 2, 1}), MessageKind::marker},
    {message(2, {0, 0, 0, 11, 0x40, 1, 1, 0, 0x90, 15, 0, 3, 0, 2, 1}), MessageKind::marker},
    {message(5, {0, 1, 2, 1}), MessageKind::marker},
    {message(6), MessageKind::marker},
    {keepalive, MessageKind::keepalive},
    {message(3, {6, 2}), MessageKind::other},
    {{}, MessageKind::other},
};

Batching holding(unsigned count, std::size_t limit = 1000, unsigned per_message = 1) {
    Batching batching(1);
    batching.configure({true, limit, 1s});
    for (unsigned number = 0; number < count; ++number) {
        if (number % per_message == 0) {
            EXPECT(batching.admit(withdrawal, alice) == Admission::batch);
        }
        const Prefix prefix{false, {std::uint8_t(number >> 8), std::uint8_t(number)}, 16};
        EXPECT(batching.add(prefix, {alice.id, 0, start}));
    }
    return batching;
}

unsigned turn(Batching& batching, Time now = start) {
    unsigned applied = 0;
    for (batching.begin_turn(now); batching.next(now);) {
        ++applied;
    }
    return applied;
}

}  // namespace

TEST_EACH(messages_are_told_apart, 12) {
    const auto& [bytes, kind] = kinds.at(static_cast<std::size_t>(row));
    EXPECT(kinds.size() == 12);
    EXPECT(kind_of(bytes) == kind);
}

TEST(the_queue_yields_to_input_and_drains_without_delay_once_that_stops) {
    Batching batching = holding(3);
    EXPECT(turn(batching) == 0);
    batching.admit(withdrawal, bob);
    EXPECT(turn(batching) == 0);
    batching.admit(keepalive, bob);
    EXPECT(turn(batching) == 3);
}

TEST(input_cannot_keep_an_update_past_the_age_limit) {
    Batching batching = holding(300);
    batching.admit(withdrawal, bob);
    batching.add(some_prefix, {bob.id, 0, start + 500ms});
    EXPECT(turn(batching, start + 999ms) == 0);
    batching.admit(withdrawal, bob);
    EXPECT(turn(batching, start + 1s) == 300);
}

TEST(a_turn_ends_only_between_messages) {
    Batching batching = holding(300, 1000, 100);
    turn(batching);
    EXPECT(turn(batching) == 200);
}

TEST(selection_waits_for_the_queue_but_not_past_the_age_limit) {
    Batching batching = holding(200);
    turn(batching);
    EXPECT(batching.selection_delay(false, start) == 5ms);
    turn(batching);
    EXPECT(batching.selection_delay(true, start + 999ms) == 50ms);
    EXPECT(batching.selection_delay(true, start + 1s) == 0ms);
    EXPECT(batching.selection_delay(false, start + 1s) == 50ms);
    turn(batching);
    EXPECT(batching.selection_delay(false, start + 1s) == 0ms);
}

TEST(a_full_queue_defers_routes_but_not_keepalives) {
    Batching batching = holding(400, 400);
    EXPECT(batching.admit(withdrawal, bob) == Admission::defer);
    EXPECT(batching.admit(keepalive, alice) == Admission::direct);
    EXPECT(turn(batching) == 101);
    EXPECT(batching.admit(withdrawal, bob) == Admission::batch);
    EXPECT(batching.state().times_full == 1);
    EXPECT(batching.state().high_water_mark == 400);
}

TEST(a_marker_waits_for_its_own_senders_routes_alone) {
    Batching batching = holding(300);
    batching.admit(withdrawal, bob);
    batching.add(some_prefix, {bob.id, 0, start});
    EXPECT(batching.admit(end_of_rib, {NeighborId{3}}) == Admission::direct);
    EXPECT(batching.admit(keepalive, {alice.id, true}) == Admission::defer);
    EXPECT(batching.admit(end_of_rib, alice) == Admission::defer);
    EXPECT(turn(batching) == 300);
    EXPECT(batching.admit(end_of_rib, alice) == Admission::direct);

    batching.admit(withdrawal, alice);
    batching.add(other_prefix, {alice.id, 0, start});
    EXPECT(turn(batching) == 0);
}

TEST(after_switching_off_no_route_overtakes_the_queue) {
    Batching batching = holding(300);
    batching.configure({false, 1000, 1s});
    EXPECT(batching.admit(withdrawal, alice) == Admission::defer);
    EXPECT(turn(batching) == 300);
    EXPECT(batching.admit(withdrawal, alice) == Admission::direct);
}

TEST(no_batch_may_hide_a_flap_or_the_passing_of_a_prefix_limit) {
    const auto admission = [](std::size_t held) {
        Batching batching = holding(100);
        return batching.admit(withdrawal, {alice.id, false, false, {PrefixLimit{held, 750, 2000}}});
    };
    EXPECT(admission(600) == Admission::batch);
    EXPECT(admission(650) == Admission::defer);
    EXPECT(admission(1000) == Admission::batch);
    EXPECT(admission(1900) == Admission::defer);
    EXPECT(holding(0).admit(withdrawal, {alice.id, false, true}) == Admission::direct);
}

TEST(service_time_leaves_out_the_time_of_yielding) {
    Batching batching = holding(200);
    turn(batching);
    Time now = start + 500ms;
    for (batching.begin_turn(now); batching.next(now);) {
        now += 10us;
    }
    EXPECT(batching.state().service_time == 10'000);
    EXPECT(batching.backlog().work == 720us);
}
