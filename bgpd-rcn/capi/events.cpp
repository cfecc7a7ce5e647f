// SPDX-License-Identifier: GPL-2.0-or-later
#include "capi/events.h"

#include <algorithm>

#include "capi/handles.h"

using namespace rcn;

namespace {

static_assert(RCN_NOTICE_MESSAGE_TYPE == wire::notice_message_type);
static_assert(rcn_change::RCN_WORSE_CHANGE == static_cast<int>(Receiving::Change::Kind::worse));
static_assert(RCN_COPY_OTHER == static_cast<int>(Offer::Copy::other_attributes));
static_assert(RCN_QUEUED_WITHDRAWAL == static_cast<int>(Offer::Queued::withdrawal));
static_assert(RCN_WITHDRAW == static_cast<int>(Advice::Action::withdraw));

const char* phrase(std::optional<wire::Fault> fault) {
    return fault ? wire::describe(*fault) : nullptr;
}

Receiving::Change change_of(const rcn_change* change) {
    return {static_cast<Receiving::Change::Kind>(change->kind), from_c(change->as_path)};
}

Sending::Route route_of(const rcn_outgoing* route) {
    return {from_c(route->prefix), static_cast<Stamping>(route->stamping), from_c(route->trail),
            from_c(route->sent), static_cast<Offer::Copy>(route->held)};
}

}  // namespace

rcn_core* rcn_core_new(rcn_instance* instance, uint64_t wall_clock, uint64_t random_seed) noexcept {
    const auto run = static_cast<Run>(random_seed % UINT16_MAX + 1);
    return new rcn_core(instance, {Tick{wall_clock}, random_seed, run});
}

void rcn_core_free(rcn_core* core) noexcept { delete core; }

void rcn_on_config(rcn_core* core, rcn_speaker self, const rcn_config* config) noexcept {
    core->bgpd.attribute_type = static_cast<std::uint8_t>(config->attribute_type);
    core->reactor.configure(from_c(self), *config);
}

void rcn_on_timer(rcn_core* core, rcn_timer timer) noexcept {
    core->reactor.timer(static_cast<Timer>(timer));
}

void rcn_on_session_up(rcn_core* core, uint64_t neighbor) noexcept {
    core->reactor.sessions_changed({{NeighborId{neighbor}}});
}

void rcn_on_session_ending(rcn_core* core, uint64_t neighbor, bool on_purpose,
                           size_t routes) noexcept {
    core->reactor.session_ending(NeighborId{neighbor}, {on_purpose, routes});
}

void rcn_on_session_down(rcn_core* core) noexcept { core->reactor.sessions_changed({}); }

void rcn_on_neighbors_changed(rcn_core* core, bool concerns_notices) noexcept {
    core->reactor.neighbors_changed(concerns_notices);
}

void rcn_on_neighbor_deleted(rcn_core* core, uint64_t neighbor) noexcept {
    core->reactor.neighbor_deleted(NeighborId{neighbor});
}

void rcn_on_clear_marks(rcn_core* core) noexcept { core->reactor.clear_marks(); }

void rcn_on_clear_counters(rcn_core* core) noexcept { core->reactor.clear_counters(); }

bool rcn_attribute_may_be_ours(uint8_t flags) noexcept { return may_be_our_attribute(flags); }

void rcn_on_update_begins(rcn_core* core) noexcept { core->reactor.receiving.update_begins(); }

const char* rcn_on_attribute(rcn_core* core, uint64_t neighbor, uint8_t flags, rcn_bytes value,
                             bool has_cuts) noexcept {
    return phrase(core->reactor.receiving.attribute_received(NeighborId{neighbor}, flags,
                                                             {value.data, value.size}, has_cuts));
}

void rcn_on_route_received(rcn_core* core, bgp_dest* dest, uint64_t neighbor,
                           const rcn_claim* claim) noexcept {
    std::optional<Receiving::Claim> claimed;
    if (claim != nullptr) {
        claimed = {from_c(claim->replaced),
                   claim->announces ? std::optional{from_c(claim->as_path)} : std::nullopt};
    }
    core->reactor.receiving.route_received(from_c(dest), NeighborId{neighbor}, claimed);
}

rcn_trail* rcn_trail_received(rcn_core* core, bgp_dest* dest, uint64_t neighbor) noexcept {
    return to_c(core->reactor.receiving.trail_received(core->bgpd.prefix(from_c(dest)),
                                                       NeighborId{neighbor}));
}

void rcn_on_path_accepted(rcn_core* core, bgp_dest* dest, bgp_path_info* path, uint64_t neighbor,
                          const rcn_change* change) noexcept {
    core->reactor.receiving.path_accepted(from_c(dest), from_c(path), NeighborId{neighbor},
                                          change_of(change));
}

void rcn_on_path_reconsidered(rcn_core* core, bgp_dest* dest, bgp_path_info* path, rcn_trail* trail,
                              const rcn_change* change) noexcept {
    core->reactor.receiving.path_reconsidered(from_c(dest), from_c(path), from_c(trail),
                                              change_of(change));
}

void rcn_on_path_removed(rcn_core* core, bgp_dest* dest, bgp_path_info* path) noexcept {
    core->reactor.receiving.path_removed(from_c(dest), from_c(path));
}

bool rcn_is_trail_list(rcn_bytes body) noexcept {
    return wire::is_trail_list({body.data, body.size});
}

const char* rcn_on_trail_list(rcn_core* core, uint64_t neighbor, rcn_bytes body) noexcept {
    return phrase(
        core->reactor.receiving.trail_list_received(NeighborId{neighbor}, {body.data, body.size}));
}

const char* rcn_on_notice(rcn_core* core, uint64_t neighbor, rcn_bytes body) noexcept {
    return phrase(core->reactor.notices.received(NeighborId{neighbor}, {body.data, body.size}));
}

void rcn_on_selection_queued(rcn_core* core, bgp_dest* dest, bgp_path_info* path,
                             bool by_update) noexcept {
    core->reactor.selecting.queued(from_c(dest), from_c(path), by_update);
}

void rcn_on_selection_starting(rcn_core* core, bgp_dest* dest) noexcept {
    core->reactor.selecting.starting(from_c(dest));
}

bool rcn_on_selection_done(rcn_core* core, bgp_dest* dest, bgp_path_info* old_best,
                           bgp_path_info* best) noexcept {
    return core->reactor.selecting.done(from_c(dest), from_c(old_best), from_c(best));
}

bool rcn_allows_fast_path(rcn_core* core, size_t backlog) noexcept {
    return core->reactor.config().has_neighbors && core->reactor.engine().allows_fast_path(backlog);
}

bool rcn_puts_off_tidying(rcn_core* core, size_t backlog) noexcept {
    return rcn_allows_fast_path(core, 0) && !FastPath::is_light(backlog);
}

bool rcn_sends_at_once(rcn_core* core, const rcn_prefix* prefix, size_t backlog) noexcept {
    return core->reactor.engine().sends_at_once(from_c(*prefix), backlog);
}

rcn_order rcn_on_route_offered(rcn_core* core, bgp_dest* dest, bgp_path_info* path,
                               const rcn_recipients* to) noexcept {
    const auto [action, passes_mrai] = core->reactor.offering.route_offered(
        from_c(dest), from_c(path),
        {from_c(to->subgroup), from_c(to->adj), static_cast<Offer::Copy>(to->held),
         static_cast<Offer::Queued>(to->queued), static_cast<Stamping>(to->stamping), to->by_walk,
         to->replaying});
    return {static_cast<rcn_action>(action), passes_mrai};
}

bool rcn_on_route_withdrawn(rcn_core* core, bgp_dest* dest, bgp_adj_out* adj,
                            update_subgroup* subgroup) noexcept {
    return core->reactor.offering.route_withdrawn(from_c(dest), from_c(adj), from_c(subgroup));
}

bool rcn_on_withdrawn_past_pause(rcn_core* core, bgp_dest* dest, bgp_adj_out* sent) noexcept {
    return core->reactor.offering.withdrawn_past_pause(from_c(dest), from_c(sent));
}

long rcn_gathering_msec(rcn_core* core, int64_t now) noexcept {
    return core->reactor.offering.gathering().wait(at(now)) / std::chrono::milliseconds{1};
}

bool rcn_withdraws_at_once(const rcn_core* core) noexcept {
    return core->reactor.offering.withdraws_at_once();
}

bool rcn_subgroups_may_differ(const rcn_core* core) noexcept {
    return core->reactor.offering.audiences_may_differ();
}

rcn_trail* rcn_trail_to_send(rcn_core* core, rcn_trail* trail, rcn_stamping stamping) noexcept {
    return to_c(core->reactor.sending.to_send(from_c(trail), static_cast<Stamping>(stamping)));
}

bool rcn_has_attribute(rcn_bytes attributes, uint8_t type) noexcept {
    return wire::find_attribute({attributes.data, attributes.size}, type).has_value();
}

size_t rcn_packet_begin(rcn_core* core, const rcn_outgoing* first, size_t room,
                        bool has_cuts) noexcept {
    return core->reactor.sending.begin(route_of(first), room, has_cuts);
}

bool rcn_packet_admit(rcn_core* core, const rcn_outgoing* next) noexcept {
    return core->reactor.sending.admit(route_of(next));
}

void rcn_packet_write(rcn_core* core, uint8_t* out, size_t size) noexcept {
    const Bytes bytes = wire::frame(core->reactor.sending.finish(), core->bgpd.attribute_type);
    std::copy_n(bytes.begin(), std::min(size, bytes.size()), out);
}
