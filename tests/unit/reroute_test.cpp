// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/reroute/classes.h"
#include "core/reroute/lag.h"
#include "support.h"

namespace {

NextHop hop(std::uint8_t number) { return {.interface = number, .address = {number}}; }

// Each next hop is its own gateway.
class PlainFib final : public Fib {
public:
    std::optional<std::span<const NextHop>> gateways(const NextHop& sought) override {
        found_ = sought;
        if (sought == labelled) {
            return std::nullopt;
        }
        return std::span{&found_, sought == unreachable ? 0U : 1U};
    }
    std::optional<NextHop> sink(const NextHop& /*beside*/) override { return std::nullopt; }
    bool has_ipv4_address(std::uint32_t interface) override { return interface == 1; }
    GroupId new_group() override { return GroupId::none; }
    void set_group(GroupId /*group*/, std::span<const Weighted> /*members*/, bool /*has_standby*/,
                   const Standby& /*standby*/) override {}
    void flush_group(GroupId /*group*/) override {}
    void delete_group(GroupId /*group*/) override {}
    std::size_t routes_waiting() override { return 0; }
    void batch_routes() override {}

    NextHop unreachable;
    NextHop labelled;

private:
    NextHop found_;
};

Way used(std::uint8_t number) { return {.next_hop = {hop(number)}}; }
Way dead(std::uint8_t number) { return {.next_hop = {hop(number)}, .has_ended = true}; }
Way backup(std::uint8_t number, bool is_condemned = false) {
    return {.next_hop = {hop(number)}, .is_backup = true, .is_condemned = is_condemned};
}

using Numbers = std::vector<std::uint32_t>;

Numbers chosen(const std::vector<Way>& ways, PlainFib fib = {}, std::size_t widest = 64) {
    Numbers numbers;
    for (const Weighted& member : choose(ways, fib, widest).members) {
        numbers.push_back(member.hop.interface);
    }
    return numbers;
}

struct SharedGroup {
    Class& add(const std::vector<Way>& ways, std::uint8_t prefixes) {
        Class& added = classes.add(ways, choose(ways, fib, 64), group);
        for (; prefixes > 0; --prefixes) {
            classes.join({false, {++last}, 8}, added, ways);
        }
        return added;
    }

    PlainFib fib;
    Classes classes{1};
    Group& group = classes.add_group({.id = GroupId{1}, .is_real = true, .members = {{hop(1)}}});
    std::uint8_t last = 0;
};

}  // namespace

TEST(survivors_come_before_the_backup_and_a_group_is_never_emptied) {
    EXPECT(chosen({used(1), used(2), backup(3)}) == Numbers{1, 2});
    EXPECT(chosen({dead(1), used(2), backup(3)}) == Numbers{2});
    EXPECT(chosen({dead(1), dead(2), backup(3)}) == Numbers{3});
    EXPECT(chosen({dead(1), dead(2), backup(3, true)}) == Numbers{1, 2});
}

TEST(a_next_hop_lives_while_a_second_reflector_has_it) {
    EXPECT(chosen({dead(1), used(1), backup(3)}) == Numbers{1});
}

TEST(an_unreachable_next_hop_is_lost_and_one_that_fits_no_group_spoils_it) {
    PlainFib fib;
    fib.unreachable = hop(1);
    EXPECT(chosen({used(1), backup(3)}, fib) == Numbers{3});
    fib.labelled = hop(2);
    EXPECT(chosen({used(2), used(4)}, fib).empty());
    EXPECT(chosen({used(4), used(5)}, fib, 1).empty());
}

TEST(only_a_lone_neighbor_on_the_link_can_do_without_a_group) {
    PlainFib fib;
    EXPECT(can_go_bare(std::vector{used(1), used(1)}, false, fib));
    EXPECT(!can_go_bare(std::vector{used(1), used(2)}, false, fib));
    EXPECT(!can_go_bare(std::vector{used(2), backup(1, true)}, false, fib));
    fib.unreachable = hop(1);
    EXPECT(!can_go_bare(std::vector{used(1)}, false, fib));
}

TEST(an_ipv4_route_over_ipv6_keeps_its_group_on_a_link_with_an_ipv4_address) {
    PlainFib fib;
    const auto over_ipv6 = [](std::uint32_t interface) {
        return std::vector<Way>{{.next_hop = {{.interface = interface, .ipv6 = true}}}};
    };
    EXPECT(!can_go_bare(over_ipv6(1), false, fib));
    EXPECT(can_go_bare(over_ipv6(1), true, fib));
    EXPECT(can_go_bare(over_ipv6(2), false, fib));
}

TEST(the_largest_class_keeps_a_shared_group) {
    SharedGroup shared;
    const Class& few = shared.add({used(1)}, 2);
    const Class& many = shared.add({used(1), backup(2)}, 5);
    EXPECT(shared.classes.plan_moves(10) == 2);
    EXPECT(few.must_leave);
    EXPECT(!many.must_leave);
}

TEST(a_shared_group_does_not_follow_a_backup_that_would_strand_a_working_class) {
    SharedGroup shared;
    const Class& many = shared.add({dead(1), backup(2)}, 5);
    shared.add({dead(1)}, 9);
    EXPECT(leader_of(shared.group) == &many);
    shared.add({used(1)}, 1);
    EXPECT(leader_of(shared.group) == nullptr);
}

TEST(a_group_ends_with_its_last_prefix) {
    SharedGroup shared;
    shared.add({used(1)}, 2);
    EXPECT(shared.classes.remove({false, {1}, 8}) == GroupId::none);
    EXPECT(shared.classes.exclude({false, {2}, 8}, Obstacle::route_map) == GroupId{1});
    EXPECT(shared.classes.size() == 0);
    EXPECT(shared.classes.excluded(Obstacle::route_map) == 1);
}

TEST_EACH(a_table_is_given_three_times_as_long_as_it_took_to_come_within_bounds, 3) {
    using std::chrono::microseconds;
    const std::array<std::pair<int, int>, 3> rows{{{1, 50}, {40, 120}, {200, 250}}};
    const int pace = rows.at(static_cast<std::size_t>(row)).first;
    const int allowed = rows.at(static_cast<std::size_t>(row)).second;
    Lag lag;
    for (int route = 0; route < 10'000; ++route) {
        lag.add_route(static_cast<std::size_t>(route) + 1, Time{} + route * microseconds{pace});
    }
    EXPECT(std::chrono::round<std::chrono::milliseconds>(lag.ends() - Time{}) / 10ms == allowed);
}

TEST(a_route_waits_for_a_second_next_hop_only_once_its_table_has_loaded) {
    SharedGroup shared;
    const std::vector ways{used(1)};
    Class& all = shared.add(ways, 0);
    const auto prefix = [](int number) {
        return Prefix{
            false,
            {20, static_cast<std::uint8_t>(number >> 8), static_cast<std::uint8_t>(number)},
            24};
    };
    const auto waits = [&](int number) {
        const std::array<Weighted, 2> both{{{hop(1)}, {hop(2)}}};
        return must_wait(shared.classes, prefix(number), all, both);
    };
    for (int number = 0; number < 2000; ++number) {
        shared.classes.join(prefix(number), all, ways);
    }
    EXPECT(!waits(0));
    shared.classes.plan_moves(10);
    shared.classes.join(prefix(2000), all, ways);
    EXPECT(waits(0));
    EXPECT(waits(1999));
    EXPECT(!waits(2000));
}

TEST(a_route_does_not_wait_if_its_backup_shares_its_link_and_another_next_hop_does_not) {
    PlainFib fib;
    const NextHop beside{.interface = 1, .address = {9}};
    const Choice on_the_lan =
        choose(std::vector{used(1), {.next_hop = {beside}, .is_backup = true}}, fib, 64);
    const std::vector<Weighted> all{{hop(1)}, {beside}, {hop(2)}};
    EXPECT(would_lack_a_link(on_the_lan, all, fib));
    EXPECT(!would_lack_a_link(on_the_lan, std::span{all}.first(2), fib));
    EXPECT(!would_lack_a_link(choose(std::vector{used(1), backup(2)}, fib, 64), all, fib));
}

TEST(routes_that_come_and_go_build_up_no_lag) {
    Lag lag;
    for (std::size_t route = 0; route < 100'000; ++route) {
        lag.add_route(route % 1000 + 1, start + static_cast<int>(route) * 1us);
    }
    EXPECT(lag.ends() == start + 99ms + 50ms);
}
