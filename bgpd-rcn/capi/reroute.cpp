// SPDX-License-Identifier: GPL-2.0-or-later
#include "capi/reroute.h"

#include "capi/handles.h"

using namespace rcn;

namespace {

static_assert(RCN_NO_OBSTACLE == static_cast<int>(Obstacle::none));
static_assert(RCN_BY_RECOVERY == static_cast<int>(Reroute::Trigger::recovery));

std::uint32_t to_c(GroupId group) { return static_cast<std::uint32_t>(group); }
rcn_weighted c_weighted(const Weighted& each) { return {rcn::to_c(each.hop), each.weight}; }

void visit_class(const Class& each, rcn_class_visitor* visit, void* arg) {
    std::vector<rcn_way> ways;
    for (const Way& way : each.ways) {
        ways.push_back(
            {c_weighted(way.next_hop), rcn::to_c(way.neighbor), way.is_backup, way.is_hit()});
    }
    const bool is_real = each.group != nullptr && each.group->is_real;
    const rcn_class shown{static_cast<rcn_obstacle>(each.obstacle),
                          is_real ? to_c(each.group->id) : 0,
                          each.size,
                          is_protected(each),
                          each.choice.is_rerouted,
                          ways.data(),
                          ways.size()};
    visit(&shown, arg);
}

}  // namespace

std::optional<std::span<const NextHop>> Zebra::gateways(const NextHop& hop) {
    const auto add = [](const rcn_next_hop* gateway, void* list) {
        static_cast<decltype(gateways_)*>(list)->push_back(from_c(*gateway));
    };
    const rcn_next_hop sought = to_c(hop);
    gateways_.clear();
    return rcn_fib_gateways(instance_, &sought, add, &gateways_)
               ? std::optional{std::span<const NextHop>{gateways_}}
               : std::nullopt;
}

std::optional<NextHop> Zebra::sink(const NextHop& beside) {
    rcn_next_hop hop = to_c(beside);
    return rcn_fib_sink(instance_, &hop) ? std::optional{from_c(hop)} : std::nullopt;
}

bool Zebra::has_ipv4_address(std::uint32_t interface) {
    return rcn_fib_has_ipv4_address(instance_, interface);
}

GroupId Zebra::new_group() { return GroupId{rcn_fib_new_group()}; }

void Zebra::set_group(GroupId group, std::span<const Weighted> members, bool has_standby,
                      const Standby& standby) {
    std::vector<rcn_weighted> given(members.size());
    std::ranges::transform(members, given.begin(), c_weighted);
    const rcn_group whole{::to_c(group), given.data(), given.size(), has_standby,
                          to_c(standby.gateway)};
    rcn_fib_set_group(instance_, &whole);
}

void Zebra::flush_group(GroupId group) { set_group(group, {}, false, {}); }
void Zebra::delete_group(GroupId group) { rcn_fib_delete_group(::to_c(group)); }
std::size_t Zebra::routes_waiting() { return rcn_fib_routes_waiting(); }

void Zebra::batch_routes() { rcn_fib_batch_routes(); }

void rcn_on_terms(rcn_core* core, rcn_terms terms) noexcept {
    core->reactor.classifying.terms_changed(
        {terms.has_groups,
         {terms.filters[0], terms.filters[1]},
         terms.widest_group,
         {terms.takes_bare_routes[0], terms.takes_bare_routes[1]}});
}

void rcn_on_fib_restarted(rcn_core* core) noexcept { core->reactor.classifying.fib_restarted(); }
void rcn_release_groups(rcn_core* core) noexcept { core->reactor.classifying.release_groups(); }

rcn_placement rcn_on_route_installing(rcn_core* core, bgp_dest* dest, const rcn_weighted* next_hops,
                                      size_t count, rcn_obstacle obstacle) noexcept {
    auto& given = core->zebra.next_hops;
    given.clear();
    for (const rcn_weighted& each : std::span{next_hops, count}) {
        given.push_back({from_c(each.hop), each.weight});
    }
    const auto placement = core->reactor.classifying.route_installing(
        from_c(dest), given, static_cast<Obstacle>(obstacle));
    return {to_c(placement.group), placement.can_wait, placement.is_bare};
}

void rcn_on_route_removing(rcn_core* core, bgp_dest* dest) noexcept {
    core->reactor.classifying.route_removing(from_c(dest));
}

void rcn_on_session_failed(rcn_core* core, uint64_t neighbor) noexcept {
    core->reactor.session_failed(NeighborId{neighbor});
}

int64_t rcn_head_start_left(const rcn_core* core) noexcept {
    return core->reactor.rerouting.head_start_left().count();
}

void rcn_on_interface_changed(rcn_core* core, uint32_t interface, bool is_up) noexcept {
    core->reactor.rerouting.interface_changed(interface, is_up);
}

void rcn_on_ipv4_address_changed(rcn_core* core, uint32_t interface) noexcept {
    core->reactor.rerouting.ipv4_address_changed(interface);
}

void rcn_on_next_hop_changed(rcn_core* core, rcn_next_hop hop) noexcept {
    core->reactor.rerouting.next_hop_changed(from_c(hop));
}

void rcn_on_group_answered(rcn_core* core, uint32_t group, bool is_installed) noexcept {
    core->reactor.rerouting.group_answered(GroupId{group}, is_installed);
}

rcn_reroute_state rcn_reroute_state_of(const rcn_core* core) noexcept {
    return core->reactor.classifying.state();
}

rcn_durations rcn_reroute_durations_of(rcn_core* core) noexcept {
    const Durations& durations = core->reactor.rerouting.reroutes().durations();
    rcn_durations shown{{}, durations.count, durations.total.count()};
    static_assert(std::size(shown.buckets) == Durations::bounds.size());
    for (std::size_t index = 0; auto& bucket : shown.buckets) {
        bucket = {Durations::bounds.at(index), durations.within.at(index)};
        ++index;
    }
    return shown;
}

void rcn_for_each_class(const rcn_core* core, size_t most, rcn_class_visitor* visit,
                        void* arg) noexcept {
    std::vector<const Class*> all;
    for (const auto& [id, group] : core->reactor.classifying.classes().groups()) {
        all.insert(all.end(), group.classes.begin(), group.classes.end());
    }
    std::ranges::stable_sort(all, std::greater{}, &Class::size);
    for (const Class* each : std::span{all}.first(std::min(most, all.size()))) {
        visit_class(*each, visit, arg);
    }
}

void rcn_visit_class_of(const rcn_core* core, const rcn_prefix* prefix, rcn_class_visitor* visit,
                        void* arg) noexcept {
    if (const Class* found = core->reactor.classifying.classes().of(from_c(*prefix))) {
        visit_class(*found, visit, arg);
    }
}

void rcn_for_each_reroute(rcn_core* core, bool only_news, rcn_reroute_visitor* visit,
                          void* arg) noexcept {
    for (Reroute& each : core->reactor.rerouting.reroutes().latest()) {
        if (only_news &&
            (each.is_pending(core->bgpd.now()) || std::exchange(each.reported, true))) {
            continue;
        }
        const rcn_reroute shown{each.id,
                                static_cast<rcn_trigger>(each.trigger),
                                c_root(each.root),
                                rcn::to_c(each.hop),
                                rcn::to_c(each.time),
                                each.duration.value_or(Duration{-1}).count(),
                                each.watch_only,
                                each.groups,
                                each.prefixes,
                                each.prefixes_dropped};
        visit(&shown, arg);
    }
}
