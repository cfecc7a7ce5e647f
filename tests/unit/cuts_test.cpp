// SPDX-License-Identifier: GPL-2.0-or-later
#include "support.h"

namespace {

constexpr Place gap{.after_gap = true};
constexpr Place link_bypassed{.link_bypassed = true};
constexpr Place both_bypassed{.link_bypassed = true, .hop_bypassed = true};

Trail merged(const std::vector<Trail>& trails) {
    std::vector<TrailView> ways(trails.begin(), trails.end());
    Trail result;
    merge(ways, result);
    return result;
}

const struct {
    std::vector<Trail> ways;
    Trail merged;
} merges[] = {
    {{{stamp(3, 1), stamp(9, 5)}, {stamp(2, 1), stamp(9, 7)}},
     {stamp(2, 1), beside(3, 1), stamp(9, 7)}},
    // The origin stays a hop of its own.
    {{{stamp(1, 1), stamp(2, 1), stamp(9, 1)}, {stamp(3, 1), stamp(9, 1)}},
     {stamp(1, 1), beside(2, 1), beside(3, 1), stamp(9, 1)}},
    {{{stamp(1, 1)}, {}}, {}},
    // A router without RCN would spare the hop from everything.
    {{{stamp(1, 1)}, {{speaker(2), unclocked}}}, {}},
    {{{placed(1, gap)}, {placed(1, link_bypassed)}},
     {placed(1, {.after_gap = true, .link_bypassed = true})}},
    // Twins.
    {{{{speaker(1), Tick{1}, 7}}, {{speaker(1), Tick{2}, 8}}},
     {{speaker(1), Tick{1}, 7}, {speaker(1), Tick{2}, 8, {.same_hop = true}}}},
};

const Trail one_of_two{stamp(1, 1), beside(2, 1), stamp(9, 1)};
const Trail only_1{stamp(1, 1), stamp(9, 1)};

const struct {
    Trail sent;
    Trail today;
    bool outgrown;
} changes[] = {
    {one_of_two, only_1, false},
    {only_1, one_of_two, true},
    {only_1, {stamp(2, 1), stamp(9, 1)}, true},
    {only_1, {stamp(1, 8), stamp(9, 8)}, false},  // clocks move all the time
    {only_1, {stamp(1, 1)}, true},
    {{stamp(1, 1)}, only_1, true},
    {{placed(9, gap)}, only_1, false},
    {only_1, {stamp(1, 1), placed(9, gap)}, true},
    {only_1, {placed(1, both_bypassed), stamp(9, 1)}, true},
    {{stamp(1, 1), placed(9, link_bypassed)}, only_1, true},
    {{{speaker(1), Tick{1}, 7}}, {{speaker(1), Tick{1}, 8}}, true},
    {{{speaker(1), Tick{1}, 7}, beside(2, 1)}, {{speaker(1), Tick{1}, 8}, beside(2, 1)}, false},
    {one_of_two, {placed(1, both_bypassed), stamp(9, 1)}, false},
};

// The causes are (2, 10) and (3, 10), and a notice says that 4 is dead as of 10.
const struct {
    Trail trail;
    bool obsolete;
    bool certain;
} verdicts[] = {
    {{}, false, false},
    {{stamp(2, 9)}, true, false},
    {{stamp(2, 10)}, false, false},
    {{stamp(1, 99), stamp(2, 9), stamp(9, 99)}, true, false},
    {{{{speaker(2).asn, 77}, Tick{1}}}, false, false},  // another router of the same AS
    {{stamp(1, 1), beside(2, 1)}, false, false},
    {{stamp(2, 1), beside(3, 1)}, true, false},
    {{stamp(2, 1), beside(3, 10)}, false, false},
    {{stamp(2, 1), beside(4, 1)}, true, false},
    {{stamp(1, 1), beside(4, 1)}, false, false},
    {{stamp(4, 1)}, true, true},
    {{placed(4, both_bypassed)}, false, false},
    {{placed(2, both_bypassed)}, true, false},
    // A notice says that the link from 5 to 6 is dead.
    {{stamp(5, 1), stamp(6, 1)}, true, true},
    {{stamp(5, 1), stamp(6, 1), beside(7, 1)}, false, false},
    {{stamp(1, 1), beside(5, 1), stamp(6, 1)}, false, false},
    {{stamp(5, 1), placed(6, gap)}, false, false},
    {{stamp(5, 1), placed(6, link_bypassed)}, false, false},
};

}  // namespace

TEST_EACH(ties_merge_hop_by_hop, std::size(merges)) {
    EXPECT(merged(merges[row].ways) == merges[row].merged);
}

TEST(a_hop_that_is_too_wide_becomes_a_gap) {
    std::vector<Trail> ways;
    for (unsigned spine = 1; spine <= widest_hop; ++spine) {
        ways.push_back({stamp(spine, 1), stamp(99, 1)});
    }
    EXPECT(merged(ways).size() == widest_hop + 1);
    ways.push_back({stamp(64, 1), stamp(99, 1)});
    EXPECT(merged(ways) == Trail{placed(99, gap)});
}

TEST(a_backup_bypasses_what_it_does_not_cross) {
    Trail trail{stamp(1, 1), stamp(2, 1), stamp(9, 1)};
    note_backup(trail, Trail{stamp(3, 1), stamp(2, 1), stamp(9, 1)}, speaker(5));
    EXPECT(trail == Trail{placed(1, both_bypassed), placed(2, link_bypassed), stamp(9, 1)});
}

TEST(a_backup_s_own_flags_pass_only_away_from_the_origin_and_one_way_among_equals) {
    const auto with_backup = [](Trail backup) {
        backup.insert(backup.end(), {stamp(8, 1), placed(9, both_bypassed)});
        Trail trail{stamp(1, 1), stamp(8, 1), stamp(9, 1)};
        note_backup(trail, backup, speaker(5));
        return trail.back().place;
    };
    EXPECT(with_backup({stamp(3, 1)}) == both_bypassed);
    EXPECT(with_backup({stamp(6, 1), stamp(1, 1)}) == both_bypassed);
    EXPECT(with_backup({stamp(3, 1), stamp(1, 1)}) == Place{});
    EXPECT(with_backup({stamp(6, 1), stamp(3, 1), stamp(1, 1)}) == Place{});
    EXPECT(with_backup({stamp(6, 1), placed(1, gap)}) == Place{});
}

TEST(a_neighbour_without_cuts_gets_nothing_from_the_first_wide_hop_or_gap_on) {
    const Stamp first{speaker(5), Tick{1}, 7, both_bypassed};
    EXPECT(plain_part(Trail{first, stamp(1, 1), beside(2, 1), stamp(9, 1)}) == Trail{stamp(5, 1)});
    EXPECT(plain_part(Trail{first, placed(1, gap), stamp(9, 1)}) == Trail{stamp(5, 1)});
}

TEST(a_passive_speaker_leaves_a_gap_in_its_place) {
    Trail sent;
    put_stamps(sent, stamp(5, 1), only_1, Stamping::passive);
    EXPECT(sent == Trail{placed(1, gap), stamp(9, 1)});
}

TEST(a_long_trail_loses_whole_hops) {
    Trail trail(wire::max_stamps, beside(1, 1));
    trail[0] = trail[1] = stamp(2, 1);
    Trail sent;
    put_stamps(sent, stamp(5, 1), trail, Stamping::cuts);
    EXPECT(sent == Trail{stamp(5, 1), stamp(2, 1)});
}

TEST_EACH(a_trail_is_outgrown_if_it_could_be_condemned_alone, std::size(changes)) {
    EXPECT(is_outgrown(changes[row].sent, changes[row].today) == changes[row].outgrown);
}

TEST(a_longer_trail_is_not_worth_an_update) { EXPECT(!is_outgrown({}, only_1, Stamping::plain)); }

TEST_EACH(a_path_is_obsolete_when_every_speaker_of_a_hop_is_condemned, std::size(verdicts)) {
    Engine engine({speaker(0), 60s, 10}, Tick{1}, start);
    engine.hear(some_prefix, std::array{relayed(2, 10), relayed(3, 10)}, NeighborId{2}, false,
                start);
    engine.notices().set_limit(2);
    for (const Notice& notice :
         {Notice{Notice::Kind::singly_connected_router, speaker(8), speaker(4), Tick{10}, 60s},
          Notice{Notice::Kind::link, speaker(5), speaker(6), Tick{10}, 60s}}) {
        engine.notices().enter(notice, NeighborId{2}, false, start);
    }
    EXPECT(engine.is_obsolete(some_prefix, verdicts[row].trail) == verdicts[row].obsolete);
    EXPECT(engine.is_certainly_dead(some_prefix, verdicts[row].trail) == verdicts[row].certain);
    EXPECT(engine.is_obsolete(other_prefix, verdicts[row].trail) == verdicts[row].certain);
}
