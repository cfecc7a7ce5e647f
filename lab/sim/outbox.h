// SPDX-License-Identifier: GPL-2.0-or-later
// A router's Adj-RIB-Out and MRAI timers. It calls the core where bgpd's hooks do.
#pragma once

#include <set>

#include "sim/exports.h"

namespace rcn::sim {

class Outbox {
public:
    struct Adjacency {
        Route route;
        TrailRef trail;
        Route next_route;         // none for a withdrawal
        SessionId next_from = 0;  // the path, whose trail is read when the UPDATE is built
        bool queued = false;
        bool urgent = false;

        [[nodiscard]] bool exists() const { return route || queued; }
    };

    Outbox(World& world, RouterId self, std::span<const Peering> peerings, const Rib& rib);

    // The prefix's best path, or that it has none: to all, or to those that have a route or are due
    // one.
    void advertise(PrefixId prefix, bool to_all = true);
    // The same to a session that has just begun.
    void replay(Slot to);
    void forget(SessionId session);
    // Those of adaptive MRAI.
    void end_pauses();
    // Sends what the timers allow.
    void flush();
    [[nodiscard]] std::optional<Time> next_due() const;

    Adjacency& operator[](Slot slot) {
        return adjacencies_[slot.prefix * peerings_.size() + slot.session];
    }
    [[nodiscard]] Duration fixed_mrai(SessionId session) const;
    [[nodiscard]] bool is_adaptive(SessionId session) const;
    [[nodiscard]] bool is_held(SessionId session) const {
        return queues_[session].opens > world_.now;
    }
    [[nodiscard]] Stamping stamping(Slot to, const Route& route) const;

    // A stock router has neither.
    Reactor* reactor = nullptr;
    AdaptiveMrai* adaptive = nullptr;

private:
    struct Queue {
        std::vector<PrefixId> prefixes;
        Time opens{};
        Time then_opens{};  // an urgent UPDATE restarts the interval, though no running timer
        bool touched = false;
    };

    // `route` is what the last session was offered, for this one to share.
    void offer(Slot to, Route& route, bool by_walk);
    Offering::Order ask_core(Slot to, const Route& route, bool by_walk);
    void announce(Slot to, const Route& route, bool by_walk);
    void withdraw(Slot to);
    void enqueue(Slot to, Route route, SessionId from, bool urgent);
    void touch(SessionId session);
    void flush(SessionId session);
    bool send_withdrawals(SessionId session, bool urgent_only);
    bool send_announcements(SessionId session, bool urgent_only);
    Sending::Route outgoing(Slot to);
    // One UPDATE, whose attribute the core has begun if the session has RCN.
    void send(SessionId session, std::span<const PrefixId> prefixes);

    World& world_;
    RouterId self_;
    std::span<const Peering> peerings_;
    const Rib& rib_;
    Exports exports_;
    std::vector<Adjacency> adjacencies_;
    std::vector<Queue> queues_;
    std::vector<SessionId> touched_;
    std::set<std::pair<Time, SessionId>> timers_;
    std::shared_ptr<const wire::Attribute> last_attribute_;
};

// Each session is an audience of its own.
inline AudienceId audience_of(SessionId session) { return AudienceId{session + std::uintptr_t{1}}; }
inline SessionId session_of(AudienceId audience) { return static_cast<SessionId>(audience) - 1; }

}  // namespace rcn::sim
