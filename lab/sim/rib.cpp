// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/rib.h"

namespace rcn::sim {

Rib::Rib(World& world, RouterId self, std::span<const Peering> peerings)
    : kernel(world, self),
      world_(world),
      self_(self),
      peerings_(peerings),
      table_(world.scenario.origins.size(), {std::vector<Path>(peerings.size() + 1)}) {}

bool Rib::is_internal(SessionId from) const {
    return from != own() && peerings_[from].is_internal();
}

// The lowest is the best, here and below.
auto Rib::merit(const Path& path, SessionId from) const {
    const Attributes& route = *path.route;
    const bool internal = is_internal(from);
    return std::tuple{route.drained, path.learned_from, route.as_path.size(),
                      route.med,     internal,          internal && world_.is_far[route.next_hop]};
}

// Of equals the first wins, and sessions are in order of router id.
auto Rib::rank(const Path& path, SessionId from) const {
    return std::tuple{path.has(Flag::last_resort), merit(path, from),
                      is_internal(from) ? path.route->next_hop : 0, path.route->reflectors.size()};
}

bool Rib::may_share_load(const Route& route, SessionId from, Slot other) const {
    const AsPath& ours = route->as_path;
    const AsPath& theirs = table_[other.prefix].paths[other.session].route->as_path;
    return from != own() && other.session != own() &&
           (world_.scenario.multipath_relax || world_.scenario.routers[self_].multipath_relax ||
            (is_internal(from) ? ours == theirs : ours[0] == theirs[0]));
}

bool Rib::is_as_good(const Path& path, SessionId from, Slot other) const {
    const Path& rival = table_[other.prefix].paths[other.session];
    const std::pair ours{path.has(Flag::last_resort), merit(path, from)};
    const std::pair theirs{rival.has(Flag::last_resort), merit(rival, other.session)};
    if (ours != theirs) {
        return ours < theirs;
    }
    return from == other.session || may_share_load(path.route, from, other);
}

bool Rib::shares_load(Slot slot, Slot best) const {
    const std::vector<Path>& paths = table_[slot.prefix].paths;
    const Path& path = paths[slot.session];
    return merit(path, slot.session) == merit(paths[best.session], best.session) &&
           may_share_load(path.route, slot.session, best);
}

bool Rib::has_looped(const Attributes& route) const {
    return std::cmp_greater(std::ranges::count(route.as_path, world_.speaker(self_).asn),
                            world_.scenario.own_as_allowed(self_)) ||
           route.next_hop == self_ || std::ranges::count(route.reflectors, self_) > 0;
}

void Rib::originate(PrefixId prefix) {
    Path& path = (*this)[{prefix, own()}];
    path.route = std::make_shared<Attributes>(Attributes{.as_path = {}, .next_hop = self_});
    path.set(Flag::gone, false);
    path.set(Flag::changed, true);
    schedule(prefix, own());
}

void Rib::apply(const Message& update) {
    applying_ = update.session;
    if (reactor != nullptr) {
        tell_core_of(update);
    }
    if (update.route && !has_looped(*update.route)) {
        accept(update);
    } else if (update.changes_a_route()) {
        remove({update.prefix, update.session});
    }
    applying_.reset();
}

void Rib::tell_core_of(const Message& update) {
    const NeighborId sender = neighbor_of(update.session);
    reactor->receiving.update_begins();
    if (update.notice && wire::is_trail_list(*update.notice)) {
        reactor->receiving.trail_list_received(sender, *update.notice);
    } else if (update.notice) {
        reactor->notices.received(sender, *update.notice);
    } else if (update.rcn) {
        reactor->receiving.attribute_received(sender, *update.rcn);
    }
    if (!update.changes_a_route()) {
        return;
    }
    const Slot slot{update.prefix, update.session};
    Receiving::Claim claim{(*this)[slot].stands() ? slot.id<PathId>() : PathId::none};
    if (update.route) {
        claim.as_path = update.route->as_path;
    }
    reactor->receiving.route_received(dest_id(update.prefix), sender, claim);
}

void Rib::accept(const Message& update) {
    using Change = Receiving::Change::Kind;
    const Slot slot{update.prefix, update.session};
    const Peering& peering = peerings_[update.session];
    const auto give_route = [&](Path& path) {
        path.route = update.route;
        path.learned_from = peering.is_internal() ? update.route->learned_from : peering.far_is;
    };
    Path& path = (*this)[slot];
    const bool stood = path.stands();
    if (!path.route) {
        give_route(path);
    }
    Change change = Change::none;
    if (!same(path.route, update.route)) {
        Path changed{.flags = path.flags};
        give_route(changed);
        change = is_as_good(changed, update.session, slot) ? Change::some : Change::worse;
    }
    if (reactor != nullptr) {
        reactor->receiving.path_accepted(dest_id(update.prefix), slot.id<PathId>(),
                                         neighbor_of(update.session),
                                         {change, update.route->as_path});
    }
    path.set(Flag::stale, false);
    if (stood && change == Change::none) {
        return;
    }
    give_route(path);
    path.set(Flag::gone, false);
    path.set(Flag::changed, true);
    schedule(update.prefix, update.session);
}

void Rib::remove(Slot slot) {
    Path& path = (*this)[slot];
    if (!path.stands()) {
        return;
    }
    path.set(Flag::gone, true);
    schedule(slot.prefix, slot.session);
    if (!path.has(Flag::best)) {
        erase(slot);
    }
}

void Rib::erase(Slot slot) {
    if (reactor != nullptr) {
        reactor->receiving.path_removed(dest_id(slot.prefix), slot.id<PathId>());
    }
    (*this)[slot] = {};
}

void Rib::schedule(PrefixId prefix, std::optional<SessionId> moved) {
    if (!std::exchange(table_[prefix].scheduled, true)) {
        scheduled_.push_back(prefix);
        scheduled_weight_ += world_.scenario.weight(prefix);
        if (!selection_due.is_set()) {
            selection_due = world_.due_in(
                std::max(world_.scenario.timing.selection_wait, deferred_until - world_.now));
        }
    }
    if (reactor != nullptr && moved) {
        reactor->selecting.queued(dest_id(prefix), Slot{prefix, *moved}.id<PathId>(),
                                  moved == applying_);
    }
}

std::vector<PrefixId> Rib::take_scheduled() {
    const Machine& machine = world_.scenario.machine;
    const Mechanisms& uses = world_.scenario.routers[self_].uses;
    const Duration each = machine.select_each +
                          (uses.notices || uses.fast_reroute ? machine.protect_each : Duration{});
    std::vector<PrefixId> taken;
    Duration cost{};
    while (taken.size() < scheduled_.size() && cost == Duration{}) {
        const PrefixId prefix = taken.emplace_back(scheduled_[taken.size()]);
        scheduled_weight_ -= world_.scenario.weight(prefix);
        cost = world_.for_others(prefix, each);
    }
    scheduled_.erase(scheduled_.begin(), scheduled_.begin() + std::ssize(taken));
    if (cost > Duration{}) {
        selecting_until = world_.work(cost);
    }
    if (scheduled_.empty()) {
        selection_due = {};
    }
    return taken;
}

Via Rib::hop_of(Slot slot) const {
    const RouterId router = table_[slot.prefix].paths[slot.session].route->next_hop;
    const bool is_sender = slot.session != own() && peerings_[slot.session].far == router;
    return is_sender ? peerings_[slot.session].hop() : router;
}

std::optional<SessionId> Rib::choose(PrefixId prefix) const {
    const std::vector<Path>& paths = table_[prefix].paths;
    std::optional<SessionId> best;
    for (SessionId from = 0; from < paths.size(); ++from) {
        if (paths[from].stands() &&
            (!best || rank(paths[from], from) < rank(paths[*best], *best))) {
            best = from;
        }
    }
    return best;
}

bool Rib::select(PrefixId prefix) {
    const auto id_of = [prefix](std::optional<SessionId> from) {
        return from ? Slot{prefix, *from}.id<PathId>() : PathId::none;
    };
    Destination& destination = table_[prefix];
    if (reactor != nullptr) {
        reactor->selecting.starting(dest_id(prefix));
    }
    const std::optional<SessionId> old = destination.best;
    const std::optional<SessionId> best = choose(prefix);
    const bool announces_later =
        reactor != nullptr && reactor->selecting.done(dest_id(prefix), id_of(old), id_of(best));

    const bool is_news = best != old || (best && destination.paths[*best].has(Flag::changed));
    if (old && !destination.paths[*old].stands()) {
        erase({prefix, *old});
    } else if (old) {
        destination.paths[*old].set(Flag::best, false);
    }
    std::optional<RouterId> via;
    if (best) {
        destination.paths[*best].set(Flag::best, true);
        destination.paths[*best].set(Flag::changed, false);
        via = destination.paths[*best].route->next_hop;
    }
    destination.best = best;
    destination.scheduled = false;
    if (is_news) {
        world_.forwards(self_, prefix, via, best ? destination.paths[*best].route : Route{});
    }
    if (world_.scenario.records_forwarding || world_.scenario.has_zebra ||
        world_.scenario.routers[self_].uses.fast_reroute) {
        if (NextHops hops = next_hops(prefix); is_news || hops != kernel[prefix].of_bgp) {
            install(prefix, std::move(hops));
        }
    }
    return is_news && !announces_later;
}

NextHops Rib::next_hops(PrefixId prefix) const {
    const Destination& destination = table_[prefix];
    const std::size_t most = world_.scenario.routers[self_].most_paths;
    std::set<Via> group;
    if (destination.best) {
        group.insert(hop_of({prefix, *destination.best}));
    }
    for (SessionId from = 0; destination.best && from <= own(); ++from) {
        const Path& path = destination.paths[from];
        if (from == destination.best ||
            (path.stands() && shares_load({prefix, from}, {prefix, *destination.best}))) {
            if (most == 0 || group.size() < most) {
                group.insert(hop_of({prefix, from}));
            }
        } else if (path.stands() && path.has(Flag::last_resort) &&
                   merit(path, from) <=
                       merit(destination.paths[*destination.best], *destination.best)) {
            world_.tally.shunned.insert(prefix);
        }
    }
    return {group.begin(), group.end()};
}

void Rib::install(PrefixId prefix, NextHops hops) {
    const std::optional<SessionId> best = table_[prefix].best;
    Kernel::Entry entry{std::move(hops)};
    if (reactor != nullptr && best && best != own()) {
        std::vector<Weighted> given;
        for (const Via hop : entry.of_bgp) {
            given.push_back({hop_to(hop)});
        }
        entry.best = table_[prefix].paths[*best].route;
        entry.best_hop = hop_of({prefix, *best});
        entry.group =
            reactor->classifying.route_installing(dest_id(prefix), given, Obstacle::none).group;
    } else if (reactor != nullptr) {
        reactor->classifying.route_removing(dest_id(prefix));
    }
    kernel.install(prefix, std::move(entry));
}

bool Rib::install_waiting() {
    const auto waiting = std::exchange(kernel.waiting, {});
    for (const PrefixId prefix : waiting) {
        install(prefix, kernel[prefix].of_bgp);
    }
    return !waiting.empty();
}

bool Rib::is_rerouted(PrefixId prefix) const {
    return kernel[prefix].group != GroupId::none &&
           !std::ranges::binary_search(kernel[prefix].in_use, kernel[prefix].best_hop);
}

}  // namespace rcn::sim
