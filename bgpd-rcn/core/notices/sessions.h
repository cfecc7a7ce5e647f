// SPDX-License-Identifier: GPL-2.0-or-later
// A speaker's sessions, as failure notices see them.
#pragma once

#include <set>

#include "core/base/memory.h"
#include "core/base/pacing.h"
#include "core/base/trail.h"

namespace rcn {

struct Session {
    NeighborId id = NeighborId::none;
    Speaker speaker{};
    bool held = false;        // down, and graceful restart keeps its routes
    bool negotiated = false;  // both ends offered notices
    bool wanted = false;      // and neither has switched them off since
    bool graceful = false;    // the neighbour will keep our routes while we restart
    bool has_cuts = false;

    [[nodiscard]] bool carries_probes() const { return negotiated && !held; }
    [[nodiscard]] bool carries_notices() const { return carries_probes() && wanted; }
};

// One for each kind of traffic, so that none can crowd out another.
struct NoticeLimits {
    RateLimit failures, networks, probes;
};

// What a router tells a neighbour about its other sessions, which trails cannot show.
struct Standing {
    bool sole = false;      // there are none
    bool graceful = false;  // on some session, its routes would outlive it

    bool operator==(const Standing&) const = default;
};

struct Ending {
    bool on_purpose = false;  // by us, which says nothing about the router at the far end
    std::size_t routes = 0;   // that we have by the session
};

class Sessions {
public:
    struct Known : Session {
        std::optional<Stamp> highest_stamp{};
        bool gave_a_route = false;
        Ending ending{};
        Standing says{};
        Standing told{};
        NoticeLimits limits{};
    };

    // Returns those that have ended without graceful restart.
    std::vector<Known> replace(std::span<const Session> current);
    // The stamp that the neighbour put on a route. Unlike its OPEN, that has its true AS number.
    // One on a route that we discard counts too, as other neighbours may hold nothing older.
    void saw(NeighborId id, const Stamp& stamp, bool is_accepted);

    Known* find(NeighborId id);
    // By router id alone, since `local-as` hides the AS number. Prefers one that carries probes.
    [[nodiscard]] const Known* with(const Speaker& speaker) const;
    [[nodiscard]] bool all_go_to_one_router() const;
    [[nodiscard]] bool any_is_graceful() const;
    [[nodiscard]] std::set<Speaker> speakers_with_notices() const;

    auto begin() { return known_.begin(); }
    auto end() { return known_.end(); }

private:
    counted::Map<Memory::neighbors, NeighborId, Known> known_;
};

}  // namespace rcn
