// SPDX-License-Identifier: GPL-2.0-or-later
#include <algorithm>

#include "model.h"

using Link = Model::Link;
using Path = Model::Path;

namespace {

// Figure 1 of the paper, from the failure of link 2-0 until node 5 has heard from node 3.
Model figure_1(bool with_rcn, std::mt19937& random) {
    Model model(6, {{0, 1}, {0, 2}, {1, 2}, {2, 3}, {2, 4}, {3, 5}, {4, 5}}, with_rcn);
    model.originate(true);
    model.settle(random);
    EXPECT(model.best(5) == Path{5, 3, 2, 0});
    model.fail({2, 0});
    model.deliver({2, 3});
    model.deliver({3, 5});
    return model;
}

constexpr unsigned nodes = 12;

std::set<Link> connected_graph(std::mt19937& random) {
    std::set<Link> links;
    for (unsigned node = 1; node < nodes; ++node) {
        for (auto count = 1 + random() % 3; count > 0; --count) {
            links.emplace(random() % node, node);
        }
    }
    return links;
}

}  // namespace

TEST_EACH(figure_1_node_5_never_uses_4_2_0, 20) {
    std::mt19937 random(static_cast<unsigned>(row));
    Model model = figure_1(true, random);
    EXPECT(model.best(5) == Path{5, 3, 2, 1, 0});
    model.settle(random);
    EXPECT(!model.ever_best.contains({5, 4, 2, 0}));
}

TEST(figure_1_without_rcn_it_does) {
    std::mt19937 random(static_cast<unsigned>(row));
    EXPECT(figure_1(false, random).best(5) == Path{5, 4, 2, 0});
}

TEST_EACH(a_withdrawal_costs_one_update_per_directed_link, 100) {
    std::mt19937 random(static_cast<unsigned>(row));
    const auto links = connected_graph(random);
    Model model(nodes, links, true);
    model.originate(true);
    model.settle(random);
    model.originate(false);
    model.settle(random);
    EXPECT(model.announcements == 0);
    EXPECT(model.withdrawals == 2 * links.size());
}

TEST_EACH(overlapping_failures_end_as_in_plain_bgp_with_no_mark_left, 200) {
    std::mt19937 random(static_cast<unsigned>(row));
    const auto links = connected_graph(random);
    Model plain(nodes, links, false);
    Model model(nodes, links, true);
    std::vector<Link> failing;
    std::sample(links.begin(), links.end(), std::back_inserter(failing), 4, random);
    for (Model* each : {&plain, &model}) {
        each->originate(true);
        each->settle(random);
        for (const Link& link : failing) {
            each->fail(link);
        }
        each->settle(random);
    }
    for (unsigned node = 0; node < nodes; ++node) {
        EXPECT(model.best(node) == plain.best(node));
    }
    EXPECT(!model.has_marks());
}
