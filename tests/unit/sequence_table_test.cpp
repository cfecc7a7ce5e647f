// SPDX-License-Identifier: GPL-2.0-or-later
#include <random>

#include "support.h"

using Entered = SequenceTable::Entered;

namespace {

SequenceTable::Entry entry(unsigned number, std::uint64_t tick, Duration life = 60s) {
    return {cause(number, tick), NeighborId::none, start, start + life};
}

SequenceTable table_of(std::size_t limit) {
    SequenceTable table;
    table.set_limit(limit);
    return table;
}

}  // namespace

TEST(the_highest_tick_is_kept_newest_first) {
    SequenceTable table = table_of(10);
    EXPECT(table.enter(some_prefix, entry(1, 5)) == Entered::yes);
    EXPECT(table.enter(some_prefix, entry(2, 5)) == Entered::yes);
    EXPECT(table.enter(some_prefix, entry(1, 4)) == Entered::known);
    EXPECT(table.enter(some_prefix, entry(1, 5)) == Entered::known);
    EXPECT(table.enter(some_prefix, entry(1, 6)) == Entered::yes);
    EXPECT(table.size() == 2);
    EXPECT(table.entries(some_prefix).front().cause == cause(1, 6));
}

TEST(entries_expire_in_order_of_time) {
    SequenceTable table = table_of(10);
    table.enter(some_prefix, entry(1, 5, 30s));
    table.enter(other_prefix, entry(2, 5, 20s));
    table.enter(some_prefix, entry(3, 5, 10s));
    EXPECT(table.next_expiry() == start + 10s);
    EXPECT(!table.pop_expired(start + 9s));
    for (const unsigned number : {3U, 2U, 1U}) {
        EXPECT(table.pop_expired(start + 30s).value().second.cause == cause(number, 5));
    }
    EXPECT(table.size() == 0);
    EXPECT(!table.next_expiry());
}

TEST(a_full_table_takes_only_higher_ticks) {
    SequenceTable table = table_of(1);
    table.enter(some_prefix, entry(1, 5));
    EXPECT(table.enter(other_prefix, entry(1, 5)) == Entered::full);
    EXPECT(table.enter(some_prefix, entry(1, 6)) == Entered::yes);
    EXPECT(table.size() == 1);
}

TEST(one_prefix_holds_no_more_than_an_attribute_can) {
    SequenceTable table = table_of(1000);
    for (unsigned number = 0; number < 100; ++number) {
        table.enter(some_prefix, entry(number, 5));
    }
    EXPECT(table.size() == wire::max_causes);
}

TEST_EACH(a_large_table_agrees_with_a_plain_map, 10) {
    std::mt19937 random(static_cast<unsigned>(row));
    SequenceTable table = table_of(1'000'000);
    std::map<std::pair<Prefix, Speaker>, Tick> expected;
    for (unsigned step = 0; step < 20'000; ++step) {
        const Prefix prefix{false, {10, std::uint8_t(random() % 32), std::uint8_t(random())}, 24};
        const auto added = entry(step / 500 % 3, 1 + step / 100, std::chrono::seconds{step / 100});
        table.enter(prefix, added);
        expected[{prefix, added.cause.speaker}] = added.cause.tick;
    }
    for (const Duration time : {100s, 198s, 199s}) {
        while (const auto gone = table.pop_expired(start + time)) {
            EXPECT(expected.erase({gone->first, gone->second.cause.speaker}) == 1);
        }
        EXPECT(table.size() == expected.size());
        for (const auto& [key, tick] : expected) {
            EXPECT(table.find(key.first, {key.second})->cause.tick == tick);
        }
    }
    EXPECT(expected.empty());
}

TEST(sharing_never_prolongs_a_cause) {
    SequenceTable table = table_of(10);
    table.enter(some_prefix, entry(1, 5, 60s));
    table.enter(other_prefix, entry(1, 5, 60s - 1ms));
    EXPECT(table.next_expiry() == start + 60s - 1ms);
}
