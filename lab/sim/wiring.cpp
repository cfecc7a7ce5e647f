// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/wiring.h"

namespace rcn::sim {
namespace {

Relation reversed(Relation relation) {
    if (relation == Relation::customer) {
        return Relation::provider;
    }
    return relation == Relation::provider ? Relation::customer : relation;
}

std::pair<RouterId, std::uint32_t> order_of(const Peering& peering) {
    return {peering.far, peering.link};
}

}  // namespace

SessionId session_on(const std::vector<Peering>& peerings, RouterId far, std::uint32_t link) {
    return static_cast<SessionId>(
        std::ranges::lower_bound(peerings, std::pair{far, link}, {}, order_of) - peerings.begin());
}

std::vector<std::vector<Peering>> wire_up(const Scenario& scenario) {
    std::vector<std::vector<Peering>> all(scenario.routers.size());
    for (std::uint32_t number = 0; number < scenario.links.size(); ++number) {
        const Scenario::Link& link = scenario.links[number];
        const Scenario::Router& a = scenario.routers[link.near];
        const Scenario::Router& b = scenario.routers[link.far];
        const Relation business = scenario.valley_free ? link.far_is : Relation::peer;
        const Relation relation = a.asn == b.asn ? Relation::internal : business;
        const bool rcn = a.uses.rcn && b.uses.rcn;
        const bool notices = a.uses.notices && b.uses.notices;
        const bool cuts = rcn && !a.uses.lacks_cuts && !b.uses.lacks_cuts;
        all[link.near].push_back({link.far, 0, relation, static_cast<std::uint8_t>(link.prepends),
                                  rcn, notices, cuts, link.far_is_client, link.is_routed, 0,
                                  number});
        all[link.far].push_back({link.near, 0, reversed(relation), 0, rcn, notices, cuts,
                                 link.near_is_client, link.is_routed, 0, number});
    }
    for (std::vector<Peering>& peerings : all) {
        std::ranges::sort(peerings, {}, order_of);
    }
    for (RouterId router = 0; router < all.size(); ++router) {
        const Peering* before = nullptr;
        for (Peering& peering : all[router]) {
            peering.far_session = session_on(all[peering.far], router, peering.link);
            if (before != nullptr && before->far == peering.far) {
                peering.lane = static_cast<std::uint8_t>(before->lane + 1);
            }
            before = &peering;
        }
    }
    return all;
}

std::vector<Scenario::Site> all_sites(const Scenario& scenario) {
    std::vector<Scenario::Site> sites;
    for (PrefixId prefix = 0; prefix < scenario.origins.size(); ++prefix) {
        sites.push_back({prefix, scenario.origins[prefix]});
    }
    sites.insert(sites.end(), scenario.sites.begin(), scenario.sites.end());
    return sites;
}

}  // namespace rcn::sim
