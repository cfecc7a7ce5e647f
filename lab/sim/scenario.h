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
    bool watch_only = false;  // for RCN and the assertions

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
    };

    struct Link {
        RouterId near = 0;
        RouterId far = 0;
        Relation far_is = Relation::peer;  // unless they share an AS
        std::size_t prepends = 0;          // from near to far
    };

    struct Change {
        enum class Kind { prefix, link, router };

        Duration after{};  // the network's first quiet
        Kind kind = Kind::prefix;
        std::uint32_t subject = 0;
        bool up = false;
    };

    std::uint64_t seed = 0;
    std::vector<Router> routers;
    std::vector<Link> links;
    std::vector<RouterId> origins;  // by prefix
    std::vector<Change> changes;    // in order of time
    bool valley_free = false;
    bool loop_detection = false;  // by the sender
    Timing timing;
    rcn_config settings = rcn_default_config();  // but for the switches, which are in `uses`
    std::uint64_t most_messages = 500'000'000;   // some minutes' worth

    // These two concern the first prefix.
    std::vector<RouterId> watched;
    std::vector<RouterId> ping_sources;
    Duration ping_interval{};
};

// The text that lab/rcn_lab/study/simulated.py writes. Throws std::runtime_error.
Scenario read_scenario(std::istream& text);

}  // namespace rcn::sim
