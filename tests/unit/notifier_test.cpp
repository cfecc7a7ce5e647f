// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/notices/notifier.h"

#include <deque>
#include <random>

#include "support.h"

using Kind = Notice::Kind;
using Link = std::pair<unsigned, unsigned>;
using Links = std::set<Link>;

namespace {

constexpr Notifier::Settings usual{true, 10, 100, 2s, 8, true};

// Notifiers wired by a graph. Each holds the trails that a test gives it.
class Net {
public:
    struct Node {
        explicit Node(Engine own) : engine(std::move(own)) {}

        Engine engine;
        LinkMap links{};
        Notifier notifier{engine, links};
        bool has_notices = true;
        std::vector<Trail> trails;
    };

    explicit Net(Links edges, const std::set<unsigned>& without = {}) : edges_(std::move(edges)) {
        for (unsigned id = 0; id < 12; ++id) {
            nodes_.emplace_back(Engine({speaker(id), 60s, 100}, Tick{100}, now));
            nodes_.back().notifier.configure(usual);
            nodes_.back().has_notices = !without.contains(id);
        }
        settle();
        sent.clear();
    }

    Node& operator[](unsigned id) { return nodes_[id]; }
    rcn_notice_state state(unsigned id) { return nodes_[id].notifier.state(); }

    void learn(unsigned id, const std::vector<unsigned>& path) {
        Trail trail;
        for (const unsigned hop : path) {
            trail.push_back(stamp(hop, 100));
        }
        nodes_[id].notifier.route_received(NeighborId{path[0] + 1}, trail);
        nodes_[id].links.add(trail);
        nodes_[id].trails.push_back(trail);
    }

    void cut(Link link) {
        edges_.erase(link);
        settle();
    }

    void join(Link link) {
        edges_.insert(link);
        settle();
    }

    void wait(Duration time) {
        now += time;
        settle();
    }

    void settle() {
        for (unsigned id = 0; id < nodes_.size(); ++id) {
            nodes_[id].notifier.set_sessions(sessions_of(id), now);
        }
        for (bool busy = true; std::exchange(busy, false);) {
            for (unsigned id = 0; id < nodes_.size(); ++id) {
                scout(id);
                for (const auto& [neighbor, body] : nodes_[id].notifier.run(now)) {
                    const unsigned to = static_cast<unsigned>(neighbor) - 1;
                    sent.emplace_back(Link{id, to},
                                      std::get<Notice>(wire::decode_notice(body, true)));
                    if (!silent.contains(to)) {
                        nodes_[to].notifier.receive(NeighborId{id + 1}, body, false, now);
                    }
                    busy = true;
                }
            }
        }
    }

    void do_without_fast_reroute() {
        Notifier::Settings settings = usual;
        settings.reroutes = false;
        for (Node& node : nodes_) {
            node.notifier.configure(settings);
        }
    }

    bool thinks_dead(unsigned id, unsigned other) {
        return nodes_[id].engine.notices().router(speaker(other)) != nullptr;
    }

    Time now = start;
    std::set<unsigned> silent;  // dead, though their sessions have not yet timed out
    std::set<unsigned> can_repair;
    bool has_cuts = true;
    Links graceful;  // the second keeps the routes of the first
    std::vector<std::pair<Link, Notice>> sent;

private:
    // As if each trail were that of a best path, which every neighbour has been sent.
    void scout(unsigned id) {
        Notifier& notifier = nodes_[id].notifier;
        if (!notifier.is_holding()) {
            return;
        }
        notifier.take_chores();
        for (const Trail& trail : nodes_[id].trails) {
            for (const Session& session : sessions_of(id)) {
                notifier.concerns(session.id, {trail, trail, can_repair.contains(id)}, now);
            }
        }
        notifier.stop_holding();
    }

    std::vector<Session> sessions_of(unsigned id) {
        std::vector<Session> sessions;
        for (const auto& [a, b] : edges_) {
            const unsigned other = a == id ? b : a;
            const bool both = nodes_[a].has_notices && nodes_[b].has_notices;
            if (a == id || b == id) {
                sessions.push_back({NeighborId{other + 1}, speaker(other), false, both, both,
                                    graceful.contains({id, other}), has_cuts});
            }
        }
        return sessions;
    }

    Links edges_;
    std::deque<Node> nodes_;
};

// Router 1 has routes from router 2, straight and round a ring of this size.
void learn_ring(Net& net, unsigned size) {
    std::vector<unsigned> round;
    for (unsigned hop = size; hop >= 2; --hop) {
        round.push_back(hop);
    }
    net.learn(1, {2});
    net.learn(1, round);
}

Links ring(unsigned size) {
    Links edges{{1, size}};
    for (unsigned id = 1; id < size; ++id) {
        edges.emplace(id, id + 1);
    }
    return edges;
}

// Routers 1 and 2 each reach the other straight, and by way of 3, 4 and 5.
Links three_detours() { return {{1, 2}, {1, 3}, {1, 4}, {1, 5}, {2, 3}, {2, 4}, {2, 5}}; }

void learn_detours(Net& net) {
    net.do_without_fast_reroute();
    for (const auto& [near, far] : {Link{1, 2}, Link{2, 1}}) {
        net.learn(near, {far});
        for (const unsigned other : {3U, 4U, 5U}) {
            net.learn(near, {other, far});
        }
    }
}

Bytes forged_link(unsigned near, std::uint64_t tick) {
    return wire::encode(Notice{Kind::link, speaker(near), speaker(9), Tick{tick}, 60s}, true);
}

}  // namespace

TEST_EACH(a_probe_round_a_ring_tells_a_link_from_a_router, 12) {
    const unsigned size = 3 + unsigned(row) / 2;
    const bool router_dies = row % 2 == 1;
    Net net(ring(size));
    learn_ring(net, size);
    if (router_dies) {
        net.silent.insert(2);
    }
    net.cut({1, 2});
    EXPECT(net[size].engine.notices().link(speaker(1), speaker(2)) != nullptr);
    EXPECT(!net.thinks_dead(size, 2));
    EXPECT(net.state(1).fail_checks_sent == 1);
    net.wait(2s);
    EXPECT(net.thinks_dead(size, 2) == router_dies);
    EXPECT(net.state(1).routers_found_alive == (router_dies ? 0 : 1));
}

TEST(no_probe_goes_beyond_the_hop_limit) {
    Net net(ring(10));
    learn_ring(net, 10);
    net.cut({1, 2});
    net.wait(2s);
    EXPECT(net.state(1).fail_checks_sent == 0);
    EXPECT(!net.thinks_dead(1, 2));
}

TEST_EACH(a_router_without_notices_on_the_way_is_no_sign_of_death, 2) {
    Net net(ring(5), {3});
    net.learn(1, {2});
    net.learn(1, row == 0 ? std::vector{5U, 4U, 3U, 2U} : std::vector{5U, 4U, 3U});
    net.learn(1, {2, 3});
    net.cut({1, 2});
    net.wait(2s);
    EXPECT(net.state(1).checks_inconclusive == 1);
    EXPECT(!net.thinks_dead(1, 2));
}

TEST(a_router_whose_known_links_are_all_dead_needs_no_time_out) {
    Net net(Links{{1, 2}, {1, 3}, {2, 3}, {2, 4}});
    learn_ring(net, 3);
    net.learn(3, {2});
    net.silent.insert(2);
    net.cut({1, 2});
    net.cut({2, 3});
    EXPECT(net.thinks_dead(3, 2));
}

TEST(only_a_router_that_says_so_is_singly_connected) {
    Net net(Links{{1, 2}, {1, 3}, {3, 4}, {1, 5}});
    net.learn(1, {2});
    net.learn(1, {3});
    net.cut({1, 3});
    net.cut({1, 2});
    EXPECT(net.thinks_dead(1, 2));
    EXPECT(!net.thinks_dead(1, 3));
    EXPECT(net.state(1).singly_connected_notices == 1);
    EXPECT(net.state(1).fail_checks_sent == 0);
}

TEST(special_neighbors_come_from_the_trails_held) {
    Net net(Links{{1, 2}, {1, 3}, {1, 4}, {2, 3}, {4, 5}, {2, 5}});
    const Trail through_3{stamp(3, 1), stamp(2, 1)};
    net[1].links.add(through_3);
    net.learn(1, {4, 5});
    net.learn(1, {2, 5});
    const auto detours = [&] { return net[1].notifier.special(NeighborId{3})->detours; };
    EXPECT(detours() == std::vector<LinkMap::Route>{{speaker(3)}, {speaker(4), speaker(5)}});
    net[1].links.remove(through_3, true);
    EXPECT(detours() == std::vector<LinkMap::Route>{{speaker(4), speaker(5)}});
}

TEST(a_full_link_map_takes_no_more_and_doubts_everything) {
    LinkMap links;
    unsigned added = 0;
    while (links.add(Trail{stamp(added + 1, 1)})) {
        ++added;
    }
    EXPECT(added == LinkMap::limit);
    EXPECT(links.may_have(speaker(99999)));
    links.remove({}, false);
    EXPECT(!links.may_have(speaker(99999)));
}

TEST_EACH(no_notice_while_another_session_or_graceful_restart_has_the_routes, 2) {
    Net net(Links{{1, 2}});
    net.learn(1, {2});
    const Session parallel{NeighborId{77}, speaker(2), false, true, true};
    const Session held{NeighborId{3}, speaker(2), true};
    net[1].notifier.set_sessions({{row == 0 ? parallel : held}}, start);
    EXPECT(!net[1].notifier.is_holding());
    net[1].notifier.set_sessions({}, start);
    EXPECT(net[1].notifier.is_holding() == (row == 0));
}

TEST(a_link_notice_goes_only_to_those_that_were_sent_the_link_and_stops_where_it_is_repaired) {
    Net net(Links{{1, 2}, {1, 3}, {3, 4}, {4, 5}, {3, 6}, {6, 7}});
    net.learn(1, {2});
    net.learn(3, {1, 2});
    net.learn(4, {3, 1, 2});
    net.learn(6, {7});
    net.can_repair = {4};
    net[1].notifier.session_ending(NeighborId{3}, {.on_purpose = true});
    net.cut({1, 2});
    std::vector<Link> crossed;
    for (const auto& [link, notice] : net.sent) {
        if (notice.kind == Kind::link) {
            crossed.push_back(link);
        }
    }
    EXPECT(crossed == std::vector<Link>{{1, 3}, {3, 4}, {3, 6}});
    EXPECT(net.state(4).absorbed == 1);
    EXPECT(net.state(3).absorbed == 0);
}

TEST(a_router_that_can_repair_sends_no_link_notice_but_probes) {
    Net net(ring(3));
    learn_ring(net, 3);
    net.can_repair = {1};
    net.cut({1, 2});
    EXPECT(net.state(1).link_notices == 0);
    EXPECT(net.state(1).routers_found_alive == 1);
}

TEST_EACH(several_deaths_each_cross_a_link_at_most_once, 50) {
    std::mt19937 random(static_cast<unsigned>(row));
    Links edges = ring(8);
    while (edges.size() < 20) {
        const auto a = unsigned(1 + random() % 7);
        edges.emplace(a, a + 1 + random() % (8 - a));
    }
    const Links stubs{{1, 9}, {3, 10}, {6, 11}};
    edges.insert(stubs.begin(), stubs.end());
    Net net(edges);
    for (const Link& link : stubs) {
        net.learn(link.first, {link.second});
        net.cut(link);
    }

    std::set<std::tuple<Link, Kind, Speaker>> crossings;
    for (const auto& [link, notice] : net.sent) {
        EXPECT(
            (!notice.is_flooded() || crossings.emplace(link, notice.kind, notice.subject).second));
    }
    for (unsigned id = 1; id <= 8; ++id) {
        EXPECT((net.thinks_dead(id, 9) && net.thinks_dead(id, 10) && net.thinks_dead(id, 11)));
    }
}

// No link notice tells of these links, so the answers to probes must.
TEST_EACH(a_router_is_dead_at_once_if_all_its_neighbors_answer_that_they_lost_it, 2) {
    Links edges{{1, 2}};
    for (unsigned other = 3; other < 10; ++other) {
        edges.insert({{1, other}, {2, other}});
    }
    Net net(edges);
    net.learn(1, {2});
    net.silent.insert(2);
    const bool we_notice_first = row == 0;
    if (we_notice_first) {
        for (unsigned other = 3; other < 10; ++other) {
            net.learn(1, {other, 2});
        }
        net.cut({1, 2});
    }
    for (unsigned other = 3; other < 10; ++other) {
        EXPECT(!net.thinks_dead(1, 2));
        net.learn(1, {other, 2});
        net.cut({2, other});
    }
    net.cut({1, 2});
    EXPECT(net.thinks_dead(1, 2));
}

TEST(a_live_router_outlives_its_death_once) {
    Net net(Links{{1, 2}, {2, 3}});
    const Notice death{Kind::singly_connected_router, speaker(1), speaker(2), Tick{500}, 60s};
    net[2].notifier.receive(NeighborId{2}, wire::encode(death, true), false, start);
    EXPECT(net[2].notifier.run(start).empty());
    EXPECT(net[2].notifier.take_chores().refresh);
    EXPECT(net[2].engine.clock() == Tick{500});
    EXPECT(!net[2].engine.outlive(Tick{500}, start));
    EXPECT(!net[2].engine.outlive(unclocked, start));
}

TEST(a_neighbor_is_held_to_the_rate_and_the_table_to_its_limit) {
    Net net(Links{{1, 2}, {1, 3}});
    for (unsigned tick = 1; tick <= 150; ++tick) {
        net[1].notifier.receive(NeighborId{3}, forged_link(5, tick), false, start);
    }
    EXPECT(net.state(1).learned == 100);
    EXPECT(net.state(1).rate_limited == 50);
    for (unsigned near = 100; near < 200; ++near) {
        net[1].notifier.receive(NeighborId{4}, forged_link(near, 1), false, start);
    }
    EXPECT(net.state(1).live == usual.limit);
    EXPECT(net.state(1).dropped == 1);
}

TEST(many_lost_networks_share_a_few_notices) {
    Net net(Links{{1, 2}});
    for (unsigned count = 0; count < 1000; ++count) {
        const Prefix prefix{false, {10, std::uint8_t(count >> 8), std::uint8_t(count)}, 24};
        net[1].engine.configure({speaker(1), 60s, 1000});
        net[1].engine.name_ourselves(prefix, start);
        net[1].notifier.network_lost(prefix);
    }
    net.settle();
    EXPECT(net.sent.size() == 2);
    EXPECT(net.state(2).learned == 2);
    EXPECT(net.sent[0].second.prefixes.size() + net.sent[1].second.prefixes.size() == 1000);
}

TEST(no_probe_follows_a_session_that_we_closed) {
    Net net(ring(3));
    learn_ring(net, 3);
    net.silent.insert(2);
    net[1].notifier.session_ending(NeighborId{3}, {.on_purpose = true});
    net.cut({1, 2});
    net.wait(2s);
    EXPECT(net.state(1).link_notices == 1);
    EXPECT(net.state(1).fail_checks_sent == 0);
    EXPECT(!net.thinks_dead(1, 2));
}

TEST_EACH(silence_proves_nothing_once_the_way_of_the_probe_has_failed, 2) {
    Net net(ring(5));
    learn_ring(net, 5);
    net.silent.insert(2);
    net.cut({1, 2});
    net.cut(row == 0 ? Link{1, 5} : Link{4, 5});
    net.wait(2s);
    EXPECT(!net.thinks_dead(1, 2));
    EXPECT(net.state(1).checks_inconclusive == 1);
}

TEST_EACH(a_sign_of_life_ends_a_verdict_for_good, 2) {
    Net net(ring(3));
    learn_ring(net, 3);
    net.silent.insert(2);
    net.cut({1, 2});
    net.wait(2s);
    Notifier& notifier = net[1].notifier;
    notifier.take_chores();
    EXPECT(!notifier.stamps_received(Trail{stamp(3, 200), stamp(2, 100)}));
    EXPECT(net.thinks_dead(1, 2));

    if (row == 0) {
        EXPECT(notifier.stamps_received(Trail{stamp(3, 200), stamp(2, 101)}));
    } else {
        net.join({1, 2});
    }
    EXPECT(!net.thinks_dead(1, 2));
    EXPECT(notifier.take_chores().check_paths);
    const Notice copy{Kind::multiply_connected_router, speaker(3), speaker(2), Tick{101}, 60s};
    notifier.receive(NeighborId{4}, wire::encode(copy, true), false, net.now);
    EXPECT(!net.thinks_dead(1, 2));
}

TEST_EACH(a_router_whose_routes_outlive_it_elsewhere_is_not_announced_dead, 2) {
    Net net(ring(3));
    learn_ring(net, 3);
    net.graceful = {{2, 3}};
    net.settle();
    const bool still_graceful = row == 0;
    if (!still_graceful) {
        net.graceful.clear();
        net.settle();
    }
    net.silent.insert(2);
    net.cut({1, 2});
    net.wait(2s);
    EXPECT(net.state(1).link_notices == 1);
    EXPECT(net.thinks_dead(1, 2) != still_graceful);
}

TEST(with_few_routes_a_dead_link_costs_one_probe_for_both_its_ends) {
    Net net(three_detours());
    learn_detours(net);
    net.can_repair = {1, 2};
    net.cut({1, 2});
    EXPECT(net.sent.empty());
    EXPECT(net.state(1).checks_running == 1);
    for (int turn = 0; turn < 20; ++turn) {
        net.wait(Suspects::patience);
    }
    EXPECT(net.sent.size() == 4);
    EXPECT(net.state(1).routers_found_alive == 1);
    EXPECT(net.state(2).checks_running == 0);
}

TEST(with_many_routes_the_probes_leave_at_once) {
    Net net(three_detours());
    learn_detours(net);
    net[1].notifier.session_ending(NeighborId{3}, {.routes = 1000});
    net.cut({1, 2});
    EXPECT(net.state(1).fail_checks_sent == 3);
}

TEST(one_silent_way_is_no_verdict_while_there_are_others) {
    Net net(three_detours());
    learn_detours(net);
    net.silent.insert(2);
    net.cut({1, 2});
    net.wait(Suspects::patience);
    EXPECT(net.state(1).fail_checks_sent == 1);
    net.wait(10s);
    EXPECT(net.state(1).fail_checks_sent == 3);
    EXPECT(!net.thinks_dead(1, 2));
    net.wait(2s);
    EXPECT(net.thinks_dead(1, 2));
}

TEST_EACH(no_probe_seeks_a_router_whose_routes_are_gone_or_that_has_shown_a_sign_of_life, 2) {
    Net net(three_detours());
    learn_detours(net);
    net.silent.insert(2);
    net.cut({1, 2});
    if (row == 0) {
        for (const Trail& trail : std::exchange(net[1].trails, {})) {
            net[1].links.remove(trail, true);
        }
    } else {
        net[1].notifier.stamps_received(Trail{stamp(3, 100), stamp(2, 101)});
    }
    net.wait(Suspects::patience);
    EXPECT(net.state(1).fail_checks_sent == 0);
    EXPECT(net.state(1).checks_running + net.state(1).checks_inconclusive == 0);
}

TEST(the_death_of_a_singly_connected_router_needs_no_link_notice_too) {
    Net net(Links{{1, 2}, {1, 3}, {3, 4}});
    net.learn(1, {2});
    net.cut({1, 2});
    EXPECT(net.thinks_dead(4, 2));
    EXPECT(net.state(1).link_notices == 0);
}

TEST(a_way_that_is_learned_only_after_the_failure_is_probed_too) {
    Net net(ring(4));
    net.learn(1, {2});
    net.silent.insert(2);
    net.cut({1, 2});
    net.learn(1, {4, 3, 2});
    net.wait(Suspects::patience);
    net.wait(2s);
    EXPECT(net.thinks_dead(1, 2));
}
