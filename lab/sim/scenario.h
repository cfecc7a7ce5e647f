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
    bool link_protection = false;  // as its effect on traffic alone
    bool watch_only = false;       // for RCN and the assertions
    bool lacks_cuts = false;       // as its neighbours see it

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

// What work costs beyond a message's processing. By default, nothing.
struct Machine {
    std::size_t cores = 0;  // that all routers share; with none, each has its own
    Duration send{};
    Duration install{};
    Duration kernel_delay{};
    // For each further prefix that a simulated one stands for.
    Duration receive_each{};
    Duration select_each{};
    Duration install_each{};
    Duration protect_each{};  // what notices or fast reroute add to a selection
};

struct Scenario {
    struct Router {
        std::uint32_t asn = 0;
        Mechanisms uses;
        bool is_route_server = false;
        std::uint32_t links_of_as = 0;  // as its operator tells degree MRAI
        // Beyond what the scenario gives every router.
        bool multipath_relax = false;
        std::size_t most_paths = 0;  // if there is a limit
        std::size_t own_as_allowed = 0;
        Duration mrai{};
    };

    struct Link {
        RouterId near = 0;
        RouterId far = 0;
        Relation far_is = Relation::peer;  // unless they share an AS
        std::size_t prepends = 0;          // from near to far
        bool far_is_client = false;        // of the reflector at the near end
        bool near_is_client = false;
        bool is_routed = false;  // so its failure ends only the session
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
    // By prefix, how many it stands for. With none, each for itself.
    std::vector<std::uint32_t> weights;
    std::vector<Site> sites;
    std::vector<Change> changes;  // in order of time
    bool valley_free = false;
    bool loop_detection = false;  // by the sender
    bool multipath_relax = false;
    bool allows_own_as = false;  // once
    bool graceful_restart = false;
    Timing timing;
    Machine machine;
    rcn_config settings = rcn_default_config();  // but for the switches, which are in `uses`
    std::uint64_t most_messages = 500'000'000;   // some minutes' worth

    bool records_forwarding = false;
    bool has_zebra = false;
    bool reflectors_forward = false;  // on a cable, they make themselves the next hop
    std::vector<RouterId> senders;    // of traffic to every prefix, if it has

    // These two concern the first prefix.
    std::vector<RouterId> watched;
    std::vector<RouterId> ping_sources;
    Duration ping_interval{};

    [[nodiscard]] std::size_t weight(PrefixId prefix) const {
        return weights.empty() ? 1 : weights[prefix];
    }
    [[nodiscard]] std::size_t own_as_allowed(RouterId router) const {
        return std::max<std::size_t>(routers[router].own_as_allowed, allows_own_as ? 1 : 0);
    }
};

// The text that lab/rcn_lab/study/simulated.py writes. Throws std::runtime_error.
Scenario read_scenario(std::istream& text);

}  // namespace rcn::sim
