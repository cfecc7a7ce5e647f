// SPDX-License-Identifier: GPL-2.0-or-later
#include "support.h"

using Kind = Notice::Kind;
using Action = Advice::Action;

namespace {

constexpr NeighborId teller{1};
const Notice link_2_3{Kind::link, speaker(2), speaker(3), Tick{10}, 60s};
const Notice router_3{Kind::multiply_connected_router, speaker(2), speaker(3), Tick{10}, 60s};

Engine knowing(const Notice& notice) {
    Engine engine({speaker(0), 60s, 100}, Tick{1000}, start);
    engine.notices().set_limit(2);
    engine.notices().enter(notice, teller, false, start);
    return engine;
}

struct Row {
    Notice notice;
    Trail trail;
    bool obsolete;
    bool destination_lost;
};

const std::vector<Row> rows = {
    {link_2_3, {stamp(1, 99), stamp(2, 9), stamp(3, 99)}, true, false},
    {link_2_3, {stamp(2, 9), {speaker(3), unclocked}}, true, false},
    {link_2_3, {stamp(2, 10), stamp(3, 1)}, false, false},
    {link_2_3, {stamp(3, 1), stamp(2, 1)}, false, false},
    {link_2_3, {stamp(2, 1), stamp(4, 1), stamp(3, 1)}, false, false},
    {link_2_3, {stamp(2, 1)}, false, false},
    {router_3, {stamp(4, 99), stamp(3, 9)}, true, true},
    {router_3, {stamp(3, 9), stamp(4, 99)}, true, false},
    {router_3, {stamp(3, 9), {speaker(4), unclocked}}, true, false},
    {router_3, {stamp(3, 10)}, false, false},
    {router_3, {{speaker(3), unclocked}}, false, false},
    {router_3, {}, false, false},
};

Action replacing(Engine& engine, const Trail& trail, bool sent_stands) {
    const Offer offer{.trail = trail,
                      .held = Offer::Copy::other_attributes,
                      .mark = Offer::Mark::acted_on,
                      .only_obsolete = true,
                      .sent_stands = sent_stands};
    return engine.advise(some_prefix, offer, start).action;
}

}  // namespace

TEST_EACH(a_notice_condemns_only_what_crossed_the_failure, rows.size()) {
    const Row& each = rows.at(std::size_t(row));
    Engine engine = knowing(each.notice);
    EXPECT(engine.is_obsolete(other_prefix, each.trail) == each.obsolete);
    EXPECT(engine.notices().destination_lost(each.trail) == each.destination_lost);
}

TEST(a_notice_withdraws_a_last_route_only_if_its_destination_is_lost) {
    const Trail from_3{stamp(2, 1), stamp(3, 1)};
    Engine link = knowing(link_2_3);
    Engine router = knowing(router_3);
    EXPECT(replacing(link, from_3, false) == Action::as_plain_bgp);
    EXPECT(replacing(router, {stamp(3, 1), stamp(4, 1)}, false) == Action::as_plain_bgp);
    EXPECT(replacing(router, from_3, true) == Action::as_plain_bgp);
    EXPECT(replacing(router, from_3, false) == Action::withdraw);
}

TEST(a_network_notice_counts_in_full_once_an_update_confirms_it) {
    Engine engine = knowing(link_2_3);
    const Trail trail{stamp(5, 1)};
    const std::vector causes{relayed(5, 2)};
    wire::Attribute sent;
    engine.hear(some_prefix, causes, teller, false, start, Engine::Source::notice);
    engine.describe({some_prefix}, sent, start);
    EXPECT(engine.is_obsolete(some_prefix, trail));
    EXPECT(!engine.is_obsolete(other_prefix, trail));
    EXPECT(sent.causes.empty());
    EXPECT(replacing(engine, trail, true) == Action::as_plain_bgp);

    EXPECT(engine.hear(some_prefix, causes, teller, true, start).new_cause);
    engine.describe({some_prefix}, sent, start);
    EXPECT(sent.causes.size() == 1);
    EXPECT(replacing(engine, trail, true) == Action::withdraw);
}

TEST(the_replacement_of_a_condemned_route_skips_mrai) {
    Engine engine = knowing(link_2_3);
    const Trail dead{stamp(2, 1), stamp(3, 1)};
    const Trail other{stamp(4, 1)};
    const auto held = Offer::Copy::other_attributes;
    EXPECT(engine.advise(some_prefix, {.trail = other, .held = held, .sent = dead}, start).urgent);
    EXPECT(
        !engine.advise(some_prefix, {.trail = other, .held = held, .sent = other}, start).urgent);
    EXPECT(engine.withdrawal_is_urgent(some_prefix, dead, start));
}

TEST(a_session_younger_than_a_notice_is_usable_even_if_its_clock_went_back) {
    Engine engine = knowing(router_3);
    const Trail old{stamp(3, 2)};
    EXPECT(!engine.corrected(some_prefix, old, teller));
    engine.neighbors()[teller].session_start = start + 1s;
    EXPECT(engine.corrected(some_prefix, old, teller) == Trail{stamp(3, 10)});
}

TEST(a_higher_tick_does_not_prolong_marks) {
    Engine engine = knowing(link_2_3);
    NoticeTable& table = engine.notices();
    const Trail trail{stamp(2, 1), stamp(3, 1)};
    Notice raised = link_2_3;
    raised.tick = Tick{11};
    EXPECT(table.enter(link_2_3, teller, true, start + 1s) == NoticeTable::Entered::known);
    EXPECT(table.enter(raised, teller, true, start + 59s) == NoticeTable::Entered::yes);
    EXPECT(!table.lapse(start + 59s));
    EXPECT(table.lapse(start + 60s));
    EXPECT(table.condemning(trail) == nullptr);
    EXPECT(table.lapsed_over(trail)->teller == teller);
    table.forget_lapsed();
    EXPECT(table.lapsed_over(trail) == nullptr);
    EXPECT(!table.next_expiry());
}

TEST(a_copy_that_comes_after_the_expiry_is_no_news) {
    Engine engine = knowing(link_2_3);
    NoticeTable& table = engine.notices();
    table.lapse(start + 60s);
    table.forget_lapsed();
    EXPECT(!table.is_news(link_2_3, start + 61s));
    EXPECT(table.is_news(link_2_3, start + 10min));
}

TEST(a_lasting_router_notice_is_queried) {
    Engine engine = knowing(router_3);
    const Trail trail{stamp(4, 1), stamp(3, 1)};
    EXPECT(!engine.query(some_prefix, trail, start));
    const auto query = engine.query(some_prefix, trail, start + 1s);
    EXPECT(query);
    EXPECT(query->causes.size() == 1);
    EXPECT(query->causes[0].cause == cause(3, 10));
}
