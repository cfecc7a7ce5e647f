// SPDX-License-Identifier: GPL-2.0-or-later
// What is behind struct rcn_core: a reactor, and bgpd as its table and host.
#pragma once

#include "capi/conversions.h"
#include "core/history/log_quota.h"
#include "core/routing/reactor.h"

namespace rcn {

// Only passes each call on to capi/router.h.
class Bgpd final : public Table, public Host {
public:
    explicit Bgpd(rcn_instance* instance) : instance_(instance) {}

    DestId find(const Prefix& prefix) override;
    Prefix prefix(DestId dest) override;
    bool walk(bool ipv6, const std::optional<Prefix>& after, const Visitor& visit) override;
    PathId next_path(DestId dest, PathId after) override;
    PathId first_with(DestId dest, Flag flag) override;
    bool has(PathId path, Flag flag) override;
    void set(PathId path, Flag flag, bool value) override;
    KeptTrail* trail(PathId path) override;
    void set_trail(PathId path, KeptTrail* trail) override;
    Source source(PathId path) override;
    std::optional<Assertions::Route> received_route(PathId path) override;
    PathSketch sketch(PathId path) override;
    bool is_as_good(PathId path, PathId other) override;
    bool ties_with(PathId path, PathId best) override;
    std::size_t internal_hops(PathId path) override;
    void set_unfiltered_trail(DestId dest, NeighborId from, KeptTrail* trail) override;
    std::optional<NextHop> next_hop(PathId path) override;
    bool install_again(DestId dest) override;
    SentId next_sent(DestId dest, SentId after) override;
    KeptTrail* trail(SentId sent) override;
    void set_trail(SentId sent, KeptTrail* trail) override;
    bool is_queued(SentId sent) override;
    bool has_overlap_waiting(SentId sent) override;
    Stamping stamping(SentId sent, PathId best) override;
    std::span<const Recipient> recipients(SentId sent) override;
    void select(DestId dest, PathId moved) override;
    void select(DestId dest, std::span<const PathId> moved) override;
    std::size_t selections_waiting() override;
    std::optional<Duration> selection_wait(DestId dest) override;
    void set_selection_wait(Duration wait) override;
    void offer_again(PathId best, bool to_others_too) override;
    bool can_announce_later(DestId dest) override;
    void announce(PathId best) override;
    bool is_held_by_mrai(AudienceId audience) override;
    bool let_pass(AudienceId audience, const MayPass& may_pass) override;

    Time now() override;
    Time lately() override;
    void wake_at(Timer timer, Time due) override;
    void wake_soon(Timer timer) override;
    bool should_yield() override;
    std::optional<std::vector<Session>> notice_sessions() override;
    std::vector<Assertions::Session> assertion_sessions() override;
    void send_query(NeighborId to, const wire::Attribute& query) override;
    void send_message(NeighborId to, ByteView body) override;
    void report(Report report, NeighborId neighbor, DestId dest) override;

    std::uint8_t attribute_type = 0;

private:
    rcn_instance* instance_;
    counted::Vector<Memory::instances, Recipient> recipients_;
};

// The same, to capi/reroute.h.
class Zebra final : public Fib {
public:
    explicit Zebra(rcn_instance* instance) : instance_(instance) {}

    std::optional<std::span<const NextHop>> gateways(const NextHop& hop) override;
    std::optional<NextHop> sink(const NextHop& beside) override;
    bool has_ipv4_address(std::uint32_t interface) override;
    GroupId new_group() override;
    void set_group(GroupId group, std::span<const Weighted> members, bool has_standby,
                   const Standby& standby) override;
    void flush_group(GroupId group) override;
    void delete_group(GroupId group) override;
    std::size_t routes_waiting() override;
    void batch_routes() override;

    // Only to spare allocations.
    counted::Vector<Memory::instances, Weighted> next_hops;

private:
    rcn_instance* instance_;
    counted::Vector<Memory::instances, NextHop> gateways_;
};

}  // namespace rcn

struct rcn_core : rcn::counted::Object<rcn::Memory::instances> {
    rcn_core(rcn_instance* instance, const rcn::Reactor::Birth& birth)
        : bgpd(instance), zebra(instance), reactor(bgpd, bgpd, zebra, birth) {}

    rcn::Bgpd bgpd;
    rcn::Zebra zebra;
    rcn::Reactor reactor;
    std::array<rcn::LogQuota, RCN_LOGS> logs;
};
