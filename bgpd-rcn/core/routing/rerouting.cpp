// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/rerouting.h"

#include <numeric>

namespace rcn {

using Trigger = Reroute::Trigger;

namespace {

// A reroute and a notice each pass through several threads, and a walk of the table would keep each
// of those waiting for a processor.
constexpr Duration head_start(std::size_t prefixes) {
    return std::chrono::milliseconds{prefixes >= 5000 ? 8 : 3};
}

constexpr Duration recovery_poll = std::chrono::milliseconds{100};

std::size_t prefixes_in(const Group& group) {
    return std::transform_reduce(group.classes.begin(), group.classes.end(), std::size_t{0},
                                 std::plus{}, [](const Class* each) { return each->size; });
}

}  // namespace

template <typename Update>
void Rerouting::follow(Reroute reroute, Update update) {
    if (shared_.classes.size() == 0) {
        return;
    }
    reroute.id = reroutes_.next_id();
    reroute.time = host_.now();
    std::vector<Group*> touched;
    for (auto& [id, group] : shared_.classes.groups()) {
        bool is_touched = false;
        for (Class* each : group.classes) {
            if (update(*each, reroute)) {
                each->choice = choose(each->ways, shared_.fib, shared_.terms.widest_group);
                is_touched = true;
            }
            if (!each->choice.has_way_out()) {
                scouting_.look_at(each->ways);
            }
        }
        if (is_touched) {
            touched.push_back(&group);
        }
    }
    // The neighbours' traffic is lost until they know, and ours only for as long as this takes.
    scouting_.send_notices();
    if (!touched.empty()) {
        shared_.walks_wait_until = reroute.time + head_start(shared_.classes.end_index());
    }
    for (Group* group : touched) {
        swap(*group, reroute);
    }
    if (reroute.groups > 0 || reroute.prefixes_dropped > 0) {
        reroutes_.add(reroute);
        ++(reroute.trigger == Trigger::recovery ? shared_.reroute_state.recoveries
                                                : shared_.reroute_state.reroutes);
        host_.report(Report::history_changed, NeighborId::none, DestId::none);
    }
}

void Rerouting::swap(Group& group, Reroute& reroute) {
    const bool is_dropped =
        reroute.trigger == Trigger::interface && note_lost_interface(group, reroute.hop.interface);
    const bool has_moved = settle(group);
    if (is_dropped) {
        reroute.prefixes_dropped += prefixes_in(group);
    } else if (has_moved && !group.is_bare) {
        ++reroute.groups;
        reroute.prefixes += prefixes_in(group);
        reroute.unanswered += group.is_real ? 1 : 0;
        group.reroute = reroute.id;
        group.awaits_answer = group.is_real;
    }
    reroute.watch_only = !group.is_real;
    // A forwarding plane that is told of routes, and not of groups, still has the detour.
    group.is_retired |= has_moved && (group.took_routes_rerouted || group.is_bare);
    const auto is_left_behind = [&](const Class* each) {
        return each->choice.members != group.members;
    };
    if ((has_moved && group.is_bare) || std::ranges::any_of(group.classes, is_left_behind)) {
        regrouping_.hurry();
    } else if (has_moved) {
        regrouping_.stirred();
    }
}

Standby Rerouting::standby_for(const Class& leader) const {
    if (!takes_a_standby(leader, leader.choice.members)) {
        return {};
    }
    if (leader.choice.standby) {
        return {Standby::Kind::backup, *leader.choice.standby};
    }
    const auto sink = config_.has_notices && share_an_interface(leader.choice.members)
                          ? shared_.fib.sink(leader.choice.members[0].hop)
                          : std::nullopt;
    return sink ? Standby{Standby::Kind::sink, *sink} : Standby{};
}

bool Rerouting::settle(Group& group) {
    const Class* leader = leader_of(group);
    if (leader == nullptr) {
        return false;
    }
    const Standby standby = standby_for(*leader);
    const bool moves = leader->choice.members != group.members;
    group.is_rerouted = leader->choice.is_rerouted;
    if (!moves && standby == group.standby) {
        return false;
    }
    group.members = leader->choice.members;
    group.standby = standby;
    for (const Weighted& member : group.members) {
        group.interfaces.insert(member.hop.interface);
    }
    if (group.is_real) {
        shared_.fib.set_group(group.id, group.members, group.has_standby, standby);
    }
    return moves;
}

void Rerouting::class_grew(const Class& grown) {
    Group& group = *grown.group;
    if (!has_its_standby(grown) && grown.choice.members == group.members &&
        leader_of(group) == &grown) {
        settle(group);
    }
}

void Rerouting::session_failed(NeighborId neighbor) {
    follow({Trigger::session, {.neighbor = neighbor}}, [&](Class& each, Reroute& /*reroute*/) {
        bool any = false;
        for (Way& way : each.ways) {
            any |= way.neighbor == neighbor && !std::exchange(way.has_ended, true);
        }
        return any;
    });
}

Duration Rerouting::head_start_left() const {
    return std::max(shared_.walks_wait_until - host_.now(), Duration{});
}

void Rerouting::session_began() {
    for (auto& [id, group] : shared_.classes.groups()) {
        if (group.has_standby && group.standby.kind == Standby::Kind::none) {
            settle(group);
        }
    }
}

// We cannot know what the kernel had in the group at that moment, so its prefixes get a new one.
bool Rerouting::note_lost_interface(Group& group, std::uint32_t interface) {
    if (!group.interfaces.contains(interface)) {
        return false;
    }
    group.is_retired = true;
    regrouping_.stirred();
    if (!share_an_interface(group.members) || group.members[0].hop.interface != interface ||
        group.standby.kind == Standby::Kind::backup) {
        return false;
    }
    regrouping_.hurry();
    if (group.standby.kind == Standby::Kind::sink && group.is_real) {
        regrouping_.flush_soon(group.id);
    }
    return true;
}

void Rerouting::interface_changed(std::uint32_t interface, bool is_up) {
    follow({is_up ? Trigger::recovery : Trigger::interface, {}, {.interface = interface}},
           [](Class& /*each*/, Reroute& /*reroute*/) { return true; });
}

void Rerouting::ipv4_address_changed(std::uint32_t interface) {
    for (auto& [id, group] : shared_.classes.groups()) {
        const bool may_go_bare = group.members.size() == 1 && group.members[0].hop.ipv6 &&
                                 config_.has_notices && shared_.terms.takes_bare_routes[0];
        if ((group.is_bare || may_go_bare) && group.interfaces.contains(interface)) {
            group.is_retired = true;
            regrouping_.hurry();
        }
    }
}

void Rerouting::next_hop_changed(const NextHop& hop) {
    follow({Trigger::next_hop, {}, hop}, [&](Class& each, Reroute& /*reroute*/) {
        return std::ranges::any_of(each.ways, [&](auto& way) { return way.next_hop.hop == hop; });
    });
}

// A class has the ways with which its routes were installed. While routes wait for their turn, a
// path may be long gone, and only the notice keeps their traffic from its next hop.
void Rerouting::notices_changed() {
    const bool is_behind =
        !FastPath::is_light(table_.selections_waiting() + shared_.fib.routes_waiting());
    owes_recovery_ = false;
    follow({}, [&](Class& each, Reroute& reroute) {
        bool any = false;
        for (Way& way : each.ways) {
            const NoticeTable::Entry* entry = engine_.notices().condemning(way.trail);
            if (entry == nullptr && way.is_condemned && is_behind) {
                owes_recovery_ = true;
                continue;
            }
            if (entry != nullptr && !way.is_condemned) {
                reroute.trigger = Trigger::notice;
                reroute.root = entry->notice.root_cause(entry->teller);
            }
            any |= std::exchange(way.is_condemned, entry != nullptr) != (entry != nullptr);
        }
        return any;
    });
    if (owes_recovery_) {
        host_.wake_at(Timer::notices, host_.now() + recovery_poll);
    }
}

void Rerouting::group_answered(GroupId id, bool is_installed) {
    const auto place = shared_.classes.groups().find(id);
    if (place == shared_.classes.groups().end()) {
        return;
    }
    Group& group = place->second;
    Reroute* reroute =
        std::exchange(group.awaits_answer, false) ? reroutes_.find(group.reroute) : nullptr;
    if (is_installed && reroute != nullptr && --reroute->unanswered == 0) {
        reroute->duration = host_.now() - reroute->time;
        if (reroute->trigger != Reroute::Trigger::recovery) {
            reroutes_.durations().add(*reroute->duration);
        }
        host_.report(Report::history_changed, NeighborId::none, DestId::none);
    }
    if (!is_installed && !std::exchange(group.is_retired, true)) {
        ++shared_.reroute_state.groups_refused;
        regrouping_.group_refused();
    }
}

}  // namespace rcn
