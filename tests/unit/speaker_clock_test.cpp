// SPDX-License-Identifier: GPL-2.0-or-later
#include <random>

#include "support.h"

TEST(one_tick_serves_an_event) {
    SpeakerClock clock(Tick{100}, start);
    EXPECT(clock.name({}, 30s, start) == Tick{101});
    EXPECT(clock.name({}, 30s, start + 50ms) == Tick{101});
    EXPECT(clock.name({}, 30s, start + 1s) == Tick{102});
}

TEST(an_event_cannot_outlast_its_causes) {
    SpeakerClock clock(Tick{100}, start);
    for (Time now = start; now < start + 500ms; now += 50ms) {
        EXPECT(clock.name({}, 500ms, now) == Tick{101});
    }
    EXPECT(clock.name({}, 500ms, start + 500ms) == Tick{102});
}

TEST_EACH(a_cause_condemns_all_earlier_stamps_and_no_later_one, 20) {
    std::mt19937 random(static_cast<unsigned>(row));
    SpeakerClock clock(Tick{100}, start);
    std::array<Tick, 4> named{};
    std::array<Tick, 4> stamped{};
    Time now = start;
    for (int step = 0; step < 1000; ++step) {
        now += std::chrono::milliseconds{random() % 80};
        const std::size_t prefix = random() % named.size();
        if (random() % 2 == 0) {
            named.at(prefix) = clock.name(named.at(prefix), 30s, now);
            EXPECT(named.at(prefix) > stamped.at(prefix));
        } else {
            const Tick tick = clock.stamp(named.at(prefix), now);
            EXPECT(tick >= named.at(prefix));
            EXPECT(tick >= stamped.at(prefix));
            stamped.at(prefix) = tick;
        }
    }
}

TEST(the_clock_catches_up_but_cannot_be_exhausted) {
    SpeakerClock clock(Tick{100}, start);
    const auto century = static_cast<std::uint64_t>(Duration{std::chrono::years{100}}.count());
    EXPECT(clock.catch_up(Tick{century}, start));
    EXPECT(clock.stamp({}, start) == Tick{century});
    EXPECT(clock.catch_up(Tick{5}, start));
    EXPECT(clock.value() == Tick{century});
    EXPECT(clock.catch_up(Tick{2 * century}, start));
    EXPECT(!clock.catch_up(Tick{3 * century}, start));
    EXPECT(!clock.catch_up(Tick{UINT64_MAX}, start));
    EXPECT(clock.name({}, 30s, start) == Tick{2 * century + 1});
}
