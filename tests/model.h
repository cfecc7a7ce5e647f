// SPDX-License-Identifier: GPL-2.0-or-later
// A one-prefix path vector network around real engines, delivering messages on demand.
#pragma once

#include <deque>
#include <map>
#include <random>
#include <set>

#include "support.h"

class Model {
public:
    using Path = std::vector<unsigned>;  // from its holder to the origin; empty for none
    using Link = std::pair<unsigned, unsigned>;

    // Node 0 originates. Without RCN, the engines get no causes and this is plain BGP.
    Model(unsigned nodes, const std::set<Link>& links, bool with_rcn);

    void originate(bool on);
    void fail(Link link);
    void deliver(Link from_to);
    void settle(std::mt19937& random);

    [[nodiscard]] Path best(unsigned node) const { return nodes_[node].best.path; }
    [[nodiscard]] bool has_marks() const;

    // Since the last call of originate() or fail().
    std::set<Path> ever_best;
    unsigned withdrawals = 0;
    unsigned announcements = 0;

private:
    struct Route {
        Path path;
        Trail trail;
        bool overtaken = false;
    };
    struct Message {
        Path path;
        Bytes attribute;
    };
    struct Node {
        Engine engine;
        std::set<unsigned> neighbors{};
        std::map<unsigned, Route> received{};
        std::map<unsigned, Route> sent{};
        Route best{};
    };

    [[nodiscard]] static bool obsolete(const Node& node, const Route& route);
    void begin_event();
    void decide(unsigned id);
    void advertise(unsigned id, unsigned neighbor);

    std::vector<Node> nodes_;
    std::map<Link, std::deque<Message>> in_flight_;
    Time now_ = start;
    bool with_rcn_;
    bool originating_ = false;
};
