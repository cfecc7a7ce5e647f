// SPDX-License-Identifier: GPL-2.0-or-later
#include "model.h"

#include <algorithm>
#include <utility>

Model::Model(unsigned nodes, const std::set<Link>& links, bool with_rcn) : with_rcn_(with_rcn) {
    for (unsigned id = 0; id < nodes; ++id) {
        nodes_.push_back({Engine({speaker(id), 60s, 100}, Tick{1000 - id}, now_)});
    }
    for (const auto& [a, b] : links) {
        nodes_[a].neighbors.insert(b);
        nodes_[b].neighbors.insert(a);
    }
}

void Model::begin_event() {
    now_ += 1s;
    ever_best.clear();
    withdrawals = announcements = 0;
}

void Model::originate(bool on) {
    begin_event();
    originating_ = on;
    decide(0);
}

void Model::fail(Link link) {
    begin_event();
    for (const auto& [end, other] : {link, Link{link.second, link.first}}) {
        nodes_[end].neighbors.erase(other);
        nodes_[end].received.erase(other);
        nodes_[end].sent.erase(other);
        in_flight_.erase({other, end});
        decide(end);
    }
    in_flight_.erase(link);
}

void Model::deliver(Link from_to) {
    const auto [from, to] = from_to;
    const Message message = in_flight_.at(from_to).front();
    in_flight_[from_to].pop_front();
    if (in_flight_[from_to].empty()) {
        in_flight_.erase(from_to);
    }

    Node& node = nodes_[to];
    const auto attribute = std::get<wire::Attribute>(wire::decode_attribute(message.attribute));
    if (with_rcn_) {
        node.engine.hear(some_prefix, attribute.causes, NeighborId{from + 1}, false, now_);
    }
    if (message.path.empty() || std::ranges::count(message.path, to) != 0) {
        node.received.erase(from);
    } else {
        node.received[from] = {message.path, attribute.stamps};
    }
    decide(to);
}

void Model::settle(std::mt19937& random) {
    while (!in_flight_.empty()) {
        deliver(std::next(in_flight_.begin(), long(random() % in_flight_.size()))->first);
    }
}

bool Model::obsolete(const Node& node, const Route& route) {
    return node.engine.table().condemning(some_prefix, route.trail) != nullptr;
}

bool Model::has_marks() const {
    return std::ranges::any_of(nodes_, [](const Node& node) {
        return std::ranges::any_of(node.received,
                                   [&](auto& held) { return obsolete(node, held.second); });
    });
}

void Model::decide(unsigned id) {
    Node& node = nodes_[id];
    const auto rank = [&](const Route& route) {
        return std::tuple{route.path.empty(), obsolete(node, route), route.path.size(), route.path};
    };
    Route best;
    for (const auto& [from, route] : node.received) {
        best = rank(route) < rank(best) ? route : best;
    }
    if (id == 0 && originating_) {
        best = {{0}, {}};
    } else if (!best.path.empty()) {
        best.path.insert(best.path.begin(), id);
    }

    const Route old = std::exchange(node.best, best);
    const bool worse = !old.path.empty() && (best.path.empty() || obsolete(node, best) ||
                                             best.path.size() > old.path.size());
    if (with_rcn_ && worse && node.engine.setback(some_prefix, obsolete(node, old), false, now_)) {
        for (auto& [neighbor, sent] : node.sent) {
            sent.overtaken = true;
        }
    }
    ever_best.insert(best.path);
    for (const unsigned neighbor : node.neighbors) {
        advertise(id, neighbor);
    }
}

void Model::advertise(unsigned id, unsigned neighbor) {
    Node& node = nodes_[id];
    Route& sent = node.sent[neighbor];
    const bool same = !sent.path.empty() && sent.path == node.best.path;
    const auto held = same ? Offer::Copy::same_attributes : Offer::Copy::other_attributes;
    const bool obsolete = node.engine.table().condemning(some_prefix, node.best.trail) != nullptr;
    const Offer offer{.trail = node.best.trail,
                      .held = sent.path.empty() ? Offer::Copy::none : held,
                      .sent = sent.trail,
                      .overtaken = sent.overtaken,
                      .takes_stamps = with_rcn_,
                      .mark = obsolete ? Offer::Mark::acted_on : Offer::Mark::none};
    const auto action = node.best.path.empty()
                            ? Advice::Action::withdraw
                            : node.engine.advise(some_prefix, offer, now_).action;
    const bool withdraws = action == Advice::Action::withdraw;
    if (withdraws ? sent.path.empty() : same && action != Advice::Action::send) {
        return;
    }

    sent = withdraws ? Route{} : node.best;
    ++(withdraws ? withdrawals : announcements);
    wire::Attribute attribute;
    node.engine.describe({some_prefix, !withdraws, sent.trail, same && !withdraws}, attribute,
                         now_);
    in_flight_[{id, neighbor}].push_back({sent.path, wire::encode(attribute)});
}
