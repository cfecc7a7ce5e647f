// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/wire/trail_list.h"

#include "core/rcn/growth.h"
#include "core/wire/notice.h"
#include "support.h"

using wire::Fault;
using Groups = std::vector<wire::TrailGroup>;

namespace {

const Groups two_groups{{{stamp(1, 5), beside(2, 6)}, {some_prefix, {true, {0x20, 1}, 16}}},
                        {{}, {other_prefix}}};
const Bytes whole = wire::encode(two_groups, wire::max_notice_size).at(0);

Bytes changed(std::size_t offset, std::uint8_t value) {
    Bytes bytes = whole;
    bytes.at(offset) = value;
    return bytes;
}

Prefix numbered(unsigned number) {
    return {false, {10, std::uint8_t(number >> 8), std::uint8_t(number)}, 24};
}

}  // namespace

TEST(a_trail_list_survives_the_wire) {
    EXPECT(wire::is_trail_list(whole));
    EXPECT(!wire::is_trail_list(wire::encode(Notice{}, true)));
    EXPECT(whole.size() == 6 + (3 + 2 * 19 + 5 + 4) + (3 + 5));
    EXPECT(std::get<Groups>(wire::decode_trail_list(whole)) == two_groups);
}

TEST(a_malformed_trail_list_names_its_fault) {
    for (std::size_t size = 5; size < whole.size(); ++size) {
        const bool ends_with_a_group = size == whole.size() - 8;
        EXPECT(std::holds_alternative<Groups>(
                   wire::decode_trail_list(ByteView{whole}.first(size))) == ends_with_a_group);
    }
    EXPECT(std::get<Fault>(wire::decode_trail_list(changed(6, 65))) == Fault::oversized);
    EXPECT(std::get<Fault>(wire::decode_trail_list(changed(8, 0))) == Fault::truncated);
    EXPECT(std::get<Fault>(wire::decode_trail_list(changed(47, 3))) == Fault::bad_prefix);
}

TEST(a_long_list_fills_its_messages) {
    Groups groups(3, {{stamp(1, 5)}, {}});
    for (unsigned number = 0; number < 3000; ++number) {
        groups[number % 3].prefixes.push_back(numbered(number));
    }
    const std::vector<Bytes> bodies = wire::encode(groups, wire::max_notice_size);
    std::size_t prefixes = 0;
    for (const Bytes& body : bodies) {
        EXPECT(body.size() <= wire::max_notice_size);
        const auto decoded = wire::decode_trail_list(body);
        for (const wire::TrailGroup& group : std::get<Groups>(decoded)) {
            prefixes += group.prefixes.size();
        }
    }
    EXPECT(bodies.size() == 4);
    EXPECT(prefixes == 3000);
}

TEST(growth_waits_for_calm_but_not_for_ever) {
    Growth growth;
    growth.note(some_prefix, start);
    growth.note(some_prefix, start + 90ms);
    EXPECT(!growth.begin_round(false, start + 100ms));
    EXPECT(growth.begin_round(false, start + 190ms)->prefixes.size() == 1);
    EXPECT(!growth.is_owed());

    growth.note(some_prefix, start + 1s);
    EXPECT(!growth.begin_round(true, start + 5s));
    EXPECT(growth.begin_round(true, start + 6s));
}

TEST(much_growth_calls_for_a_walk_and_steady_growth_for_a_round_every_two_seconds) {
    Growth growth;
    for (unsigned number = 0; number < 2 * Growth::limit; ++number) {
        growth.note(numbered(number), start);
    }
    const auto round = growth.begin_round(false, start + 1s);
    EXPECT((round->whole_table && round->prefixes.empty()));

    int rounds = 0;
    for (Time now = start + 1h; now < start + 1h + 100s; now += 200ms) {
        growth.note(some_prefix, now);
        rounds += growth.begin_round(false, now + 100ms) ? 1 : 0;
    }
    EXPECT(rounds == 57);
}
