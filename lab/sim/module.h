// SPDX-License-Identifier: GPL-2.0-or-later
// The core in a simulated router, with that router as its table and host. It decides nothing.
#pragma once

#include "sim/outbox.h"

namespace rcn::sim {

// The scenario's settings, with the router's own mechanisms switched on.
rcn_config config_of(const Scenario& scenario, RouterId router);

class Module final : Table, Host {
public:
    Module(World& world, RouterId self, std::span<const Peering> peerings, Rib& rib,
           Outbox& outbox);

    void sessions_changed(std::span<const SessionId> sessions);
    [[nodiscard]] Due next_due() const { return std::ranges::min(timers_); }
    void ring_next_timer();

    // None unless it uses adaptive MRAI.
    AdaptiveMrai* adaptive_mrai() { return adaptive_mrai_.get(); }
    [[nodiscard]] std::uint64_t marks_expired();

private:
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

    World& world_;
    RouterId self_;
    Mechanisms uses_;
    std::span<const Peering> peerings_;
    Rib& rib_;
    Outbox& outbox_;
    std::array<Due, timer_count> timers_{};
    std::unique_ptr<AdaptiveMrai> adaptive_mrai_;
    Recipient recipient_;
    Reactor reactor_;
};

}  // namespace rcn::sim
