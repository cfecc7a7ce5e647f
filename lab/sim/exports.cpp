// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/exports.h"

namespace rcn::sim {

bool Exports::allows(const Rib::Path& path, SessionId from, const Peering& to) const {
    if (to.is_internal()) {
        return !rib_.is_internal(from) || peerings_[from].far_is_client || to.far_is_client;
    }
    // bgpd sends a neighbour its own routes back, unless it is `solo`.
    const Scenario& scenario = world_.scenario;
    const bool is_paid_for =
        path.learned_from == Relation::customer || to.far_is == Relation::customer;
    const bool would_loop = scenario.loop_detection &&
                            std::ranges::count(path.route->as_path, world_.speaker(to.far).asn) > 0;
    return (is_paid_for || !scenario.valley_free) && !would_loop;
}

std::optional<Attributes> Exports::attributes(Slot to) const {
    const Rib::Destination& destination = rib_.table()[to.prefix];
    const Peering& peering = peerings_[to.session];
    const SessionId from = destination.best.value_or(0);
    const Rib::Path& best = destination.paths[from];
    if (!peering.up || !destination.best || !best.stands() || !allows(best, from, peering)) {
        return std::nullopt;
    }
    Attributes route = *best.route;
    route.drained |= world_.is_drained[self_];
    route.community |= peering.adds_community;
    if (peering.is_internal()) {
        route.learned_from = best.learned_from;
        if (rib_.is_internal(from)) {
            if (world_.scenario.reflectors_forward && !peering.is_routed) {
                // The old next hop must still know its own route, as by ORIGINATOR_ID.
                route.reflectors.push_back(std::exchange(route.next_hop, self_));
            }
            route.reflectors.push_back(self_);
        } else {
            route.next_hop = self_;
        }
    } else if (!world_.scenario.routers[self_].is_route_server || from == rib_.own()) {
        route.as_path.insert(route.as_path.begin(), 1 + std::size_t{peering.prepends},
                             world_.speaker(self_).asn);
        route.learned_from = {};
        route.next_hop = self_;
        route.med = peering.med;
        route.reflectors.clear();
    }
    return route;
}

}  // namespace rcn::sim
