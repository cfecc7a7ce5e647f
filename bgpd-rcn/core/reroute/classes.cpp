// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/reroute/classes.h"

#include <algorithm>
#include <utility>

namespace rcn {
namespace {

bool is_at_home(const Class& each) {
    return !each.group->is_retired && each.choice.members == each.group->members &&
           each.ways[0].is_bare == each.group->is_bare && has_its_standby(each);
}

void raise_ticks(Class& raised, WaysView ways) {
    auto kept = raised.stamps.begin();
    for (const Way& way : ways) {
        for (const Stamp& stamp : way.trail) {
            kept->tick = std::max(kept->tick, stamp.tick);
            ++kept;
        }
    }
}

}  // namespace

Classes::Classes(std::uint64_t hash_seed) : hash_seed_(hash_seed), prefixes_({hash_seed}) {
    clear();
}

void Classes::clear() {
    prefixes_ = decltype(prefixes_){{hash_seed_}};
    classes_.clear();
    groups_.clear();
    prefixes_waiting_ = 0;
    first_new_ = 0;
    for (std::size_t index = 0; index < excluded_.size(); ++index) {
        excluded_.at(index) = {.obstacle = static_cast<Obstacle>(index)};
    }
}

Class* Classes::of(const Prefix& prefix) const {
    const Index index = prefixes_.find(prefix);
    return index == decltype(prefixes_)::none ? nullptr : prefixes_[index];
}

Class* Classes::find(WaysView ways, bool is_waiting, const Group* group) {
    Class* found = nullptr;
    for (auto [place, end] = classes_.equal_range(hash_of(ways, hash_seed_)); place != end;
         ++place) {
        Class& each = place->second;
        if (each.is_waiting == is_waiting &&
            (group == nullptr ? !each.must_leave && is_at_home(each) : each.group == group) &&
            (found == nullptr || each.size > found->size) && are_alike(each.ways, ways)) {
            found = &each;
        }
    }
    return found;
}

Group& Classes::add_group(Group group) {
    const GroupId id = group.id;
    return groups_.emplace(id, std::move(group)).first->second;
}

Class& Classes::add(WaysView ways, Choice choice, Group& group, bool is_waiting) {
    const std::uint64_t hash = hash_of(ways, hash_seed_);
    Class& added = classes_
                       .emplace(hash, Class{.group = &group,
                                            .ways = {ways.begin(), ways.end()},
                                            .choice = std::move(choice),
                                            .hash = hash,
                                            .is_waiting = is_waiting})
                       ->second;
    for (const Way& way : ways) {
        added.stamps.insert(added.stamps.end(), way.trail.begin(), way.trail.end());
    }
    TrailView rest = added.stamps;
    for (Way& way : added.ways) {
        way.trail = rest.first(way.trail.size());
        rest = rest.subspan(way.trail.size());
    }
    group.classes.push_back(&added);
    return added;
}

GroupId Classes::join(const Prefix& prefix, Class& joined, WaysView ways) {
    raise_ticks(joined, ways);
    return move(prefix, joined);
}

GroupId Classes::exclude(const Prefix& prefix, Obstacle obstacle) {
    return move(prefix, excluded_.at(static_cast<std::size_t>(obstacle)));
}

GroupId Classes::move(const Prefix& prefix, Class& to) {
    Index index = prefixes_.find(prefix);
    index = index == decltype(prefixes_)::none ? prefixes_.insert(prefix) : index;
    ++to.size;
    prefixes_waiting_ += to.is_waiting ? 1 : 0;
    Class* from = std::exchange(prefixes_[index], &to);
    return from == nullptr ? GroupId::none : leave(*from);
}

GroupId Classes::remove(const Prefix& prefix) {
    const Index index = prefixes_.find(prefix);
    if (index == decltype(prefixes_)::none) {
        return GroupId::none;
    }
    const GroupId ended = leave(*prefixes_[index]);
    prefixes_.erase(index);
    if (prefixes_.size() == 0) {
        clear();  // which frees the map
    }
    return ended;
}

GroupId Classes::leave(Class& left) {
    prefixes_waiting_ -= left.is_waiting ? 1 : 0;
    if (--left.size > 0 || left.group == nullptr) {
        return GroupId::none;
    }
    Group& group = *left.group;
    std::erase(group.classes, &left);
    const auto [first, end] = classes_.equal_range(left.hash);
    classes_.erase(std::find_if(first, end, [&](auto& each) { return &each.second == &left; }));
    if (!group.classes.empty()) {
        return GroupId::none;
    }
    const GroupId id = group.id;
    const bool was_real = group.is_real;
    groups_.erase(id);
    return was_real ? id : GroupId::none;
}

std::size_t Classes::plan_moves(std::size_t limit) {
    first_new_ = end_index();
    std::vector<Class*> by_size;
    for (auto& [hash, each] : classes_) {
        each.must_leave = true;
        by_size.push_back(&each);
    }
    std::ranges::stable_sort(by_size, std::greater{}, &Class::size);
    std::set<const Group*> taken;
    std::size_t moves = 0;
    for (Class* each : by_size) {
        each->must_leave = each->is_waiting || !is_at_home(*each) || taken.size() >= limit ||
                           find(each->ways, false) != nullptr || !taken.insert(each->group).second;
        moves += each->must_leave ? each->size : 0;
    }
    return moves;
}

bool is_protected(const Class& each) { return has_alternative(each.ways) && !each.group->is_bare; }

bool takes_a_standby(const Class& each, const Gateways& members) {
    return each.group->has_standby && (each.is_waiting || share_an_interface(members));
}

bool has_its_standby(const Class& each) {
    const Group& group = *each.group;
    if (!takes_a_standby(each, group.members)) {
        return true;
    }
    return group.standby.kind == Standby::Kind::backup
               ? each.choice.standby == group.standby.gateway
               : !each.choice.standby;
}

const Class* leader_of(const Group& group) {
    std::vector<const Class*> by_rank(group.classes.begin(), group.classes.end());
    std::ranges::stable_sort(by_rank, std::greater{}, [](const Class* each) {
        return std::pair{each->choice.has_way_out(), each->size};
    });
    // A few are enough: this runs between a failure and its repair.
    by_rank.resize(std::min<std::size_t>(by_rank.size(), 4));
    const auto found = std::ranges::find_if(by_rank, [&](const Class* leader) {
        return !leader->choice.members.empty() &&
               std::ranges::all_of(group.classes, [&](const Class* each) {
                   return each->choice.tolerates(leader->choice.members);
               });
    });
    return found == by_rank.end() ? nullptr : *found;
}

}  // namespace rcn
