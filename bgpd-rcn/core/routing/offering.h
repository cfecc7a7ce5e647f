// SPDX-License-Identifier: GPL-2.0-or-later
// What neighbours are told, and how soon: rules 2, 5 and 6, and ghost flushing.
#pragma once

#include "core/rcn/holes.h"
#include "core/routing/refreshing.h"

namespace rcn {

class Offering : Part {
public:
    // Where some neighbours stand on the prefix.
    struct Recipients {
        AudienceId audience = AudienceId::none;
        SentId sent = SentId::none;
        Offer::Copy held = Offer::Copy::none;
        Offer::Queued queued = Offer::Queued::nothing;
        Stamping stamping = Stamping::none;
        bool by_walk = false;    // of the table, for their sake, and not after a selection
        bool replaying = false;  // they must be sent every route again
    };

    Offering(Shared& shared, Marks& marks, Refreshing& refreshing)
        : Part(shared), marks_(marks), refreshing_(refreshing) {}

    struct Order {
        Advice::Action action;
        bool passes_mrai;
    };

    // Outbound policy has let the path through.
    Order route_offered(DestId dest, PathId path, const Recipients& to);
    // Neighbours that have the route are about to be sent a withdrawal. True if it passes MRAI.
    bool route_withdrawn(DestId dest, SentId sent, AudienceId audience);
    // The same where adaptive MRAI holds announcements and no withdrawal. True if its pause must
    // end, since a route that is to take the traffic waits.
    bool withdrawn_past_pause(DestId dest, SentId sent);
    void offer_flushed_again();
    Gathering& gathering() { return gathering_; }

    // Even where MRAI holds announcements.
    [[nodiscard]] bool withdraws_at_once() const { return config_.ghost_flushing.enabled; }
    // Two audiences that seem to have been sent the same may not have been: one may keep a route
    // that the other never got, or had flushed.
    [[nodiscard]] bool audiences_may_differ() const;
    [[nodiscard]] std::uint64_t ghosts_flushed() const { return ghosts_flushed_; }
    void clear_counters() { ghosts_flushed_ = 0; }

private:
    Offer describe(DestId dest, PathId path, const Recipients& to);
    [[nodiscard]] bool still_stands(DestId dest, TrailView sent) const;
    bool pass_mrai(const Prefix& prefix, TrailView sent, AudienceId audience);
    void note_flushed(const Prefix& prefix);

    Marks& marks_;
    Refreshing& refreshing_;
    Holes holes_;
    Gathering gathering_;
    counted::Vector<Memory::ghosts, Prefix> flushed_;
    std::uint64_t ghosts_flushed_ = 0;
};

}  // namespace rcn
