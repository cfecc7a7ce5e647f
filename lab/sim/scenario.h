// SPDX-License-Identifier: GPL-2.0-or-later
// Everything that determines a simulation.
#pragma once

#include <istream>
#include <vector>

#include "core/base/config.h"
#include "core/base/types.h"

namespace rcn::sim {

using RouterId = std::uint32_t;
using PrefixId = std::uint32_t;

// What the far end of a session is to the near one. Routes are preferred in this order.
enum class Relation : std::uint8_t { customer, peer, provider, internal };

struct Mechanisms {
    bool rcn = false;
    bool notices = false;  // with `rcn`
    bool assertions = false;
    bool failure_withdrawals = false;
    bool ghost_flushing = false;
    bool batching = false;
    bool dynamic_mrai = false;
    bool degree_mrai = false;
    bool fast_reroute = false;
    bool watch_only = false;  // for RCN and the assertions
    bool lacks_cuts = false;  // as its neighbours see it

    bool operator==(const Mechanisms&) const = default;
};

struct Timing {
    Duration link_delay{};
    // For one prefix of an UPDATE, or one other message.
    Duration least_processing{};
    Duration most_processing{};
    Duration selection_wait{};
    Duration detection{};  // within which each neighbour of a dead router notices
    Duration mrai{};
    double jitter = 0;  // the share by which an MRAI may be shorter
    bool paced_withdrawals = false;
};

struct Scenario {
    struct Router {
        std::uint32_t asn = 0;
        Mechanisms uses;
        bool is_route_server = false;
        std::uint32_t links_of_as = 0;  // as its operator tells degree MRAI
    };

    struct Link {
        RouterId near = 0;
        RouterId far = 0;
        Relation far_is = Relation::peer;  // unless they share an AS
        std::size_t prepends = 0;          // from near to far
        bool far_is_client = false;        // of the reflector at the near end
    };

    struct Change {
        // For the first three, `up` is that it works; for the others, that all is as usual.
        enum class Kind {
            prefix,
            link,
            router,
            site,  // stops originating
            // On a link, from near to far.
            prepend,
            med,
            community,
            // Of a router.
            drain,
            igp_cost,
            restart,     // graceful
            end_of_rib,  // after a restart
        };

        Duration after{};  // the network's first quiet
        Kind kind = Kind::prefix;
        std::uint32_t subject = 0;
        bool up = false;
    };

    // A further origin of a prefix.
    struct Site {
        PrefixId prefix = 0;
        RouterId router = 0;
    };

    std::uint64_t seed = 0;
    std::vector<Router> routers;
    std::vector<Link> links;
    std::vector<RouterId> origins;  // by prefix
    std::vector<Site> sites;
    std::vector<Change> changes;  // in order of time
    bool valley_free = false;
    bool loop_detection = false;  // by the sender
    bool multipath_relax = false;
    bool allows_own_as = false;  // once
    bool graceful_restart = false;
    Timing timing;
    rcn_config settings = rcn_default_config();  // but for the switches, which are in `uses`
    std::uint64_t most_messages = 500'000'000;   // some minutes' worth

    bool records_forwarding = false;

    // These two concern the first prefix.
    std::vector<RouterId> watched;
    std::vector<RouterId> ping_sources;
    Duration ping_interval{};
};

// The text that lab/rcn_lab/study/simulated.py writes. Throws std::runtime_error.
Scenario read_scenario(std::istream& text);

}  // namespace rcn::sim
