// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/wire/packer.h"

#include "support.h"

using wire::Attribute;

namespace {

const Attribute first{true, {stamp(1, 5), stamp(2, 9)}, {relayed(3, 7), relayed(4, 2, 9s)}};

const Attribute misfits[] = {
    {true, {stamp(1, 5)}, first.causes},
    {true, {stamp(1, 5), stamp(5, 9)}, first.causes},
    {true, {stamp(1, 5), beside(2, 9)}, first.causes},
    {true, first.stamps, {}},
    {true, first.stamps, {relayed(3, 7)}},
    {true, first.stamps, {relayed(3, 8), relayed(4, 2)}},
};

}  // namespace

TEST(prefixes_share_the_greatest_stamps_and_the_shortest_lives) {
    Packer packer;
    packer.begin(first, 4000);
    EXPECT(packer.admit({false, {stamp(1, 8), stamp(2, 3)}, {relayed(4, 2), relayed(3, 7, 1s)}}));
    EXPECT(packer.attribute() ==
           Attribute{false, {stamp(1, 8), stamp(2, 9)}, {relayed(3, 7, 1s), relayed(4, 2, 9s)}});
}

TEST_EACH(other_speakers_or_causes_need_another_update, std::size(misfits)) {
    Packer packer;
    packer.begin(first, 4000);
    EXPECT(!packer.admit(misfits[row]));
    EXPECT(packer.attribute() == first);
}

TEST(the_attribute_never_exceeds_its_room) {
    const Attribute large{false, Trail(wire::max_stamps), std::vector<RelayedCause>(9)};
    for (std::size_t room = 0; room < 1300; ++room) {
        Packer packer;
        packer.begin(large, room);
        EXPECT(packer.size() <= room);
        EXPECT(packer.shortened() == (room < 1216));
        EXPECT(
            (packer.size() == 0 || packer.size() == wire::frame(packer.attribute(), 255).size()));
    }
}

TEST(stamps_are_shed_first_and_from_the_origins_end) {
    Packer packer;
    packer.begin(first, 70);
    EXPECT(packer.attribute() == Attribute{true, {stamp(1, 5)}, first.causes});
    packer.begin(first, 35);
    EXPECT(packer.attribute() == Attribute{true, {}, {relayed(3, 7)}});
}

TEST(a_hop_is_shed_whole) {
    Packer packer;
    packer.begin({false, {stamp(1, 5), stamp(2, 5), beside(3, 5)}, {}, {}, true}, 12 + 2 * 19);
    EXPECT(packer.attribute().stamps == Trail{stamp(1, 5)});
    EXPECT(packer.size() == wire::frame(packer.attribute(), 255).size());
}

TEST(nothing_to_say_takes_no_attribute) {
    Packer packer;
    packer.begin({}, 4000);
    EXPECT(packer.size() == 0);
}
