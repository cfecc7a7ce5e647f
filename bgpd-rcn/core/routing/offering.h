// SPDX-License-Identifier: GPL-2.0-or-later
// What neighbours are told, and how soon: rules 2, 5 and 6, and ghost flushing.
#pragma once

#include "core/routing/marks.h"

namespace rcn {

class Offering : Part {
public:
    // Where some neighbours stand on the prefix.
    struct Recipients {
        AudienceId audience = AudienceId::none;
        SentId sent = SentId::none;
        Offer::Copy held = Offer::Copy::none;
        Offer::Queued queued = Offer::Queued::nothing;
        bool take_stamps = false;
        bool by_walk = false;    // of the table, for their sake, and not after a selection
        bool replaying = false;  // they must be sent every route again
    };

    Offering(Shared& shared, Marks& marks) : Part(shared), marks_(marks) {}

    // Outbound policy has let the path through.
    Advice::Action route_offered(DestId dest, PathId path, const Recipients& to);
    // Neighbours that have the route are about to be sent a withdrawal.
    void route_withdrawn(DestId dest, SentId sent, AudienceId audience);
    void offer_flushed_again();

    // Even where MRAI holds announcements.
    [[nodiscard]] bool withdraws_at_once() const { return config_.ghost_flushing.enabled; }
    // Two audiences that seem to have been sent the same may not have been: one may keep a route
    // that the other never got, or had flushed.
    [[nodiscard]] bool audiences_may_differ() const;
    [[nodiscard]] std::uint64_t ghosts_flushed() const { return ghosts_flushed_; }
    void clear_counters() { ghosts_flushed_ = 0; }

private:
    [[nodiscard]] Offer describe(DestId dest, PathId path, const Recipients& to) const;
    [[nodiscard]] bool still_stands(DestId dest, const KeptTrail* sent) const;
    void skip_mrai(const Prefix& prefix, TrailView sent, AudienceId audience, Table::Pacing pacing);
    void note_flushed(const Prefix& prefix);

    Marks& marks_;
    counted::Vector<Memory::ghosts, Prefix> flushed_;
    std::uint64_t ghosts_flushed_ = 0;
};

}  // namespace rcn
