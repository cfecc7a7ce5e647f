// SPDX-License-Identifier: GPL-2.0-or-later
// The six messages of Ray and Shannigrahi, "Fast BGP Convergence Following Link/Router Failure",
// and their format; docs/wire-format.md is the reference.
#pragma once

#include "core/base/root_cause.h"
#include "core/wire/wire.h"

namespace rcn {

struct Notice {
    enum class Kind : std::uint8_t {
        singly_connected_router = 1,
        multiply_connected_router,
        link,
        network,
        fail_check,
        router_ok
    };

    Kind kind = Kind::link;
    Speaker originator{};
    Speaker subject{};  // the router, or the far end of the link
    Tick tick{};

    // In the four that are flooded.
    std::chrono::milliseconds life{};
    std::vector<Prefix> prefixes{};

    // In the two that follow a route: the speakers between the originator and the subject.
    std::vector<Speaker> route{};
    std::uint8_t hops_left = 0;
    bool blocked = false;   // a ROUTER OK that says only that the route does not carry probes
    bool sole = false;      // a ROUTER OK with no route: "you are my only neighbour"
    bool graceful = false;  // the same: "some neighbour will keep my routes if I fall silent"

    // These need a session with cuts.
    bool lost = false;  // a ROUTER OK that says the last link is down; a FAIL CHECK that takes one
    Run run = 0;        // of the tick's clock

    bool operator==(const Notice&) const = default;

    [[nodiscard]] bool is_flooded() const { return kind < Kind::fail_check; }
    [[nodiscard]] bool is_about_a_router() const { return kind < Kind::link; }
    // Whose clock the tick is from.
    [[nodiscard]] Cause cause() const {
        return {is_about_a_router() ? subject : originator, tick, run};
    }
    [[nodiscard]] RootCause root_cause(NeighborId teller) const;
};

namespace wire {

inline constexpr std::uint8_t notice_message_type = 239;
// So that a session without extended messages can relay it (RFC 8654).
inline constexpr std::size_t max_notice_size = 4096 - 19;
inline constexpr std::size_t max_route = 32;

Bytes encode(const Notice& notice, bool has_cuts);
std::variant<Notice, Fault> decode_notice(ByteView body, bool has_cuts);

// How many of these, from the front, fit into one notice.
std::size_t prefixes_that_fit(std::span<const Prefix> prefixes);

}  // namespace wire
}  // namespace rcn
