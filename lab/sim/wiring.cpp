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

}  // namespace

SessionId session_toward(const std::vector<Peering>& peerings, RouterId far) {
    return static_cast<SessionId>(std::ranges::lower_bound(peerings, far, {}, &Peering::far) -
                                  peerings.begin());
}

std::vector<std::vector<Peering>> wire_up(const Scenario& scenario) {
    std::vector<std::vector<Peering>> all(scenario.routers.size());
    for (const auto& [near, far, far_is, prepends, far_is_client] : scenario.links) {
        const Scenario::Router& a = scenario.routers[near];
        const Scenario::Router& b = scenario.routers[far];
        const Relation business = scenario.valley_free ? far_is : Relation::peer;
        const Relation relation = a.asn == b.asn ? Relation::internal : business;
        const bool rcn = a.uses.rcn && b.uses.rcn;
        const bool notices = a.uses.notices && b.uses.notices;
        const bool cuts = rcn && !a.uses.lacks_cuts && !b.uses.lacks_cuts;
        all[near].push_back({far, 0, relation, static_cast<std::uint8_t>(prepends), rcn, notices,
                             cuts, far_is_client});
        all[far].push_back({near, 0, reversed(relation), 0, rcn, notices, cuts});
    }
    for (std::vector<Peering>& peerings : all) {
        std::ranges::sort(peerings, {}, &Peering::far);
    }
    for (RouterId router = 0; router < all.size(); ++router) {
        for (Peering& peering : all[router]) {
            peering.far_session = session_toward(all[peering.far], router);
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
