// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/classifying.h"

#include "core/reroute/tally.h"

namespace rcn {

void Classifying::configure(const rcn_config& before) {
    const auto essence = [](const rcn_config& config) {
        const bool is_on = config.fast_reroute.enabled;
        return std::array{is_on, is_on && config.watch_only, is_on && config.has_notices,
                          is_on && config.fast_reroute.link_protection};
    };
    if (essence(before) != essence(config_)) {
        regrouping_.redo_all();
    } else if (before.fast_reroute.class_limit != config_.fast_reroute.class_limit) {
        regrouping_.limit_changed();
    }
}

void Classifying::terms_changed(const Fib::Terms& terms) {
    if (std::exchange(shared_.terms, terms) != terms && config_.fast_reroute.enabled) {
        regrouping_.redo_all();
    }
}

void Classifying::fib_restarted() {
    shared_.classes.clear();
    shared_.terms = {};
    regrouping_.forget_groups();
}

void Classifying::release_groups() {
    for (const auto& [id, group] : shared_.classes.groups()) {
        regrouping_.group_ended(group.is_real ? id : GroupId::none);
    }
    shared_.classes.clear();
    regrouping_.end_groups(Time::max());
}

Obstacle Classifying::obstacle_for(const Prefix& prefix) const {
    if (!shared_.terms.has_groups) {
        return Obstacle::no_groups;
    }
    return shared_.terms.filters.at(prefix.ipv6 ? 1 : 0) ? Obstacle::route_map : Obstacle::none;
}

std::variant<Class*, Obstacle> Classifying::class_at_home(bool is_waiting) {
    Classes& classes = shared_.classes;
    if (Class* found = classes.find(describing_.ways(), is_waiting)) {
        return found;
    }
    if (regrouping_.is_backing_off()) {
        return Obstacle::refused;
    }
    if (classes.groups().size() >= config_.fast_reroute.class_limit) {
        return Obstacle::class_limit;
    }
    Choice choice = choose(describing_.ways(), shared_.fib, shared_.terms.widest_group);
    if (choice.members.empty()) {
        return Obstacle::next_hop;
    }
    const bool has_standby =
        is_waiting ? choice.standby.has_value()
                   : config_.fast_reroute.link_protection && share_an_interface(choice.members);
    Group& group = classes.add_group({.id = shared_.fib.new_group(),
                                      .is_real = !config_.watch_only,
                                      .has_standby = has_standby,
                                      .is_bare = describing_.ways()[0].is_bare});
    Class& added = classes.add(describing_.ways(), std::move(choice), group, is_waiting);
    rerouting_.settle(group);
    return &added;
}

Class* Classifying::class_in(Group& group, bool is_waiting) {
    Classes& classes = shared_.classes;
    if (Class* found = classes.find(describing_.ways(), is_waiting, &group)) {
        return found;
    }
    if (classes.size() >= 2 * std::size_t{config_.fast_reroute.class_limit}) {
        return nullptr;
    }
    Choice choice = choose(describing_.ways(), shared_.fib, shared_.terms.widest_group);
    return choice.members.empty()
               ? nullptr
               : &classes.add(describing_.ways(), std::move(choice), group, is_waiting);
}

Class* Classifying::class_to_wait_in(const Destination& dest, const Class& old,
                                     std::span<const Weighted> next_hops) {
    if (!must_wait(shared_.classes, dest.prefix, old, next_hops) ||
        !describing_.describe_as_in(dest.id, old) ||
        std::ranges::any_of(describing_.ways(), &Way::is_hit) ||
        !has_alternative(describing_.ways())) {
        return nullptr;
    }
    Class* known = shared_.classes.find(describing_.ways(), true);
    if (known != nullptr) {
        return would_lack_a_link(known->choice, next_hops, shared_.fib) ? nullptr : known;
    }
    if (would_lack_a_link(choose(describing_.ways(), shared_.fib, shared_.terms.widest_group),
                          next_hops, shared_.fib)) {
        return nullptr;
    }
    const auto found = class_at_home(true);
    return std::holds_alternative<Class*>(found) ? *std::get_if<Class*>(&found) : nullptr;
}

Classifying::Placement Classifying::place(const Prefix& prefix, const Class* old, Class& joined) {
    Group& group = *joined.group;
    const bool can_wait = joined.is_waiting && old->group == &group;
    const bool begins_to_wait = joined.is_waiting && !old->is_waiting;
    regrouping_.group_ended(shared_.classes.join(prefix, joined, describing_.ways()));
    group.took_routes_rerouted |= group.is_rerouted;
    if (begins_to_wait) {
        regrouping_.wait_for_neighbor();
    }
    if (joined.is_waiting || group.classes.size() > 1 || shared_.classes.is_new(prefix)) {
        regrouping_.stirred();
    }
    return {group.is_real ? group.id : GroupId::none, can_wait, group.is_bare};
}

// For `explain`. A reroute itself has no time to visit its prefixes.
void Classifying::note_reroute(const Prefix& prefix, const Class* old) {
    const Reroute* reroute = old != nullptr && old->group != nullptr && old->group->is_rerouted
                                 ? rerouting_.reroutes().find(old->group->reroute)
                                 : nullptr;
    if (reroute != nullptr && engine_.history().takes_step(host_.lately())) {
        engine_.history().add(
            {prefix, History::What::rerouted, reroute->watch_only, reroute->time, {}, {}});
    }
}

Classifying::Placement Classifying::route_installing(DestId dest,
                                                     std::span<const Weighted> next_hops,
                                                     Obstacle obstacle) {
    if (!config_.fast_reroute.enabled) {
        route_removing(dest);
        return {};
    }
    const Prefix prefix = table_.prefix(dest);
    obstacle = obstacle == Obstacle::none ? obstacle_for(prefix) : obstacle;
    const Class* old = shared_.classes.of(prefix);
    if (obstacle == Obstacle::none && old != nullptr) {
        if (Class* waiting = class_to_wait_in({dest, prefix}, *old, next_hops)) {
            return place(prefix, old, *waiting);
        }
    }
    if (obstacle == Obstacle::none && !describing_.describe(dest, next_hops)) {
        obstacle = Obstacle::next_hop;
    }
    const auto found = obstacle == Obstacle::none ? class_at_home(false) : obstacle;
    Class* const* joined = std::get_if<Class*>(&found);
    if (joined == nullptr || *joined != old) {
        note_reroute(prefix, old);
    }
    if (joined == nullptr) {
        regrouping_.group_ended(shared_.classes.exclude(prefix, *std::get_if<Obstacle>(&found)));
        return {};
    }
    return place(prefix, old, **joined);
}

void Classifying::route_removing(DestId dest) {
    if (shared_.classes.end_index() > 0) {
        regrouping_.group_ended(shared_.classes.remove(table_.prefix(dest)));
    }
}

void Classifying::paths_changed(DestId dest) {
    Classes& classes = shared_.classes;
    if (classes.size() == 0) {
        return;
    }
    const Prefix prefix = table_.prefix(dest);
    Class* const old = classes.of(prefix);
    if (old == nullptr || old->group == nullptr) {
        return;
    }
    if (!describing_.describe_as_in(dest, *old)) {
        return;  // a next hop has gone, and so the table installs the route anew
    }
    if (are_alike(old->ways, describing_.ways())) {
        classes.join(prefix, *old, describing_.ways());
        return;
    }
    Group& group = *old->group;
    Class* wanted = class_in(group, old->is_waiting);
    if (wanted == nullptr || wanted->choice.members != group.members) {
        table_.install_again(dest);
    }
    if (wanted != nullptr) {
        classes.join(prefix, *wanted, describing_.ways());
        rerouting_.class_grew(*wanted);
        regrouping_.stirred();
    }
}

void Classifying::trail_changed(DestId dest) {
    if (shared_.classes.size() == 0) {
        return;
    }
    for (const PathId path : paths(dest)) {
        if (table_.has(path, Flag::gone) && !table_.has(path, Flag::dampened)) {
            return;  // it may be back before the selection that is due
        }
    }
    paths_changed(dest);
}

rcn_reroute_state Classifying::state() const {
    rcn_reroute_state state = shared_.reroute_state;
    state.rounds_due = regrouping_.rounds_due();
    tally(shared_.classes, config_.has_notices, state);
    return state;
}

}  // namespace rcn
