// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/describing.h"

namespace rcn {

// Its neighbour may still forward through us.
bool Describing::can_be_backup(PathId path, const Source& source) const {
    const Speaker& self = engine_.settings().self;
    if (source.is_lost || table_.has(path, Flag::last_resort) || holds(stamps(path), self)) {
        return false;
    }
    const auto route = table_.received_route(path);
    return route && std::ranges::count(route->path, self.asn) == 0;
}

Way Describing::way_of(PathId path, const Source& source, const Weighted& next_hop) const {
    const TrailView trail = config_.has_notices ? stamps(path) : TrailView{};
    return {.next_hop = next_hop,
            .neighbor = source.neighbor,
            .trail = trail,
            .has_ended = source.is_lost,
            .is_condemned = engine_.notices().condemning(trail) != nullptr};
}

bool Describing::describe(DestId dest, std::span<const Weighted> next_hops) {
    std::optional<Way> backup;
    ways_.clear();
    for (const PathId path : paths(dest)) {
        const auto hop = table_.next_hop(path);
        if (!hop) {
            continue;
        }
        if (const auto used = std::ranges::find(next_hops, *hop, &Weighted::hop);
            used != next_hops.end()) {
            ways_.push_back(way_of(path, table_.source(path), *used));
        } else if (!backup && can_be_backup(path, table_.source(path))) {
            backup = way_of(path, table_.source(path), {*hop});
            backup->is_backup = true;
        }
    }
    std::ranges::sort(ways_, {},
                      [](const Way& way) { return std::tie(way.next_hop.hop, way.neighbor); });
    const bool has_all = std::ranges::all_of(next_hops, [&](const Weighted& each) {
        return std::ranges::binary_search(ways_, each.hop, {},
                                          [](const Way& way) { return way.next_hop.hop; });
    });
    if (backup) {
        ways_.push_back(*backup);
    }
    if (!has_all || next_hops.empty()) {
        return false;
    }
    if (goes_bare(dest)) {
        std::ranges::for_each(ways_, [](Way& way) { way.is_bare = true; });
    }
    return true;
}

// With no other next hop, all that we can do at a failure is to warn the neighbours.
bool Describing::goes_bare(DestId dest) const {
    if (!config_.has_notices || config_.watch_only || config_.fast_reroute.link_protection) {
        return false;
    }
    const bool is_ipv6 = table_.prefix(dest).ipv6;
    return shared_.terms.takes_bare_routes.at(is_ipv6 ? 1 : 0) &&
           can_go_bare(ways_, is_ipv6, shared_.fib);
}

bool Describing::describe_as_in(DestId dest, const Class& old) {
    next_hops_.clear();
    for (const Way& way : old.ways) {
        if (!way.is_backup) {
            next_hops_.push_back(way.next_hop);
        }
    }
    return describe(dest, next_hops_);
}

}  // namespace rcn
