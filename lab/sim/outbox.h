// SPDX-License-Identifier: GPL-2.0-or-later
// A router's Adj-RIB-Out and MRAI timers: bgpd's, with advertise.c, ghosts.c and send.c.
#pragma once

#include <set>

#include "sim/world.h"

namespace rcn::sim {

class Outbox {
public:
    // A stock router has neither `engine` nor `adaptive`.
    Outbox(World& world, RouterId self, std::span<const Peering> peerings, Engine* engine,
           AdaptiveMrai* adaptive);

    // `offer` has what the router knows of the route. True if a ghost was flushed instead.
    bool announce(PrefixId prefix, SessionId session, const Route& route, const SharedTrail& trail,
                  Offer offer);
    void withdraw(PrefixId prefix, SessionId session);
    void forget(SessionId session);
    // Sends what the timers allow.
    void flush();
    [[nodiscard]] std::optional<Time> next_due() const;

    [[nodiscard]] bool has_advertised(PrefixId prefix) const;
    [[nodiscard]] const SharedTrail& trail_sent(PrefixId prefix, SessionId session) const;
    void overtake(PrefixId prefix);
    [[nodiscard]] bool sent_is_obsolete(PrefixId prefix) const;

private:
    struct Adjacency {
        Route route;
        SharedTrail trail;
        Route next_route;  // none for a withdrawal
        SharedTrail next_trail;
        bool queued = false;
        bool overtaken = false;
    };

    struct Queue {
        std::vector<PrefixId> prefixes;
        Time opens{};
        bool touched = false;
    };

    [[nodiscard]] std::span<const Adjacency> row(PrefixId prefix) const;
    Adjacency& at(PrefixId prefix, SessionId session);
    void enqueue(PrefixId prefix, SessionId session, Route route, SharedTrail trail);
    void touch(SessionId session);
    [[nodiscard]] Duration fixed_mrai(SessionId session) const;
    [[nodiscard]] bool is_adaptive(SessionId session) const;
    void skip_mrai(PrefixId prefix, SessionId session, Duration mrai);
    void flush(SessionId session);
    bool send_withdrawals(SessionId session);
    bool send_announcements(SessionId session);
    Message take_message(PrefixId prefix, SessionId session);

    World& world_;
    RouterId self_;
    std::span<const Peering> peerings_;
    Engine* engine_;
    AdaptiveMrai* adaptive_;
    std::vector<Adjacency> adjacencies_;
    std::vector<Queue> queues_;
    std::vector<SessionId> touched_;
    std::set<std::pair<Time, SessionId>> timers_;
    std::shared_ptr<const wire::Attribute> last_attribute_;
};

}  // namespace rcn::sim
