// SPDX-License-Identifier: GPL-2.0-or-later
// The values that every part of the core speaks in.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <compare>
#include <cstdint>
#include <optional>

namespace rcn {

using Duration = std::chrono::microseconds;
// Always an argument: the core never reads a clock.
using Time = std::chrono::time_point<std::chrono::steady_clock, Duration>;

inline std::optional<Time> earliest(std::initializer_list<std::optional<Time>> times) {
    return std::min(times, [](const auto& a, const auto& b) { return a && (!b || *a < *b); });
}

// A BGP instance. Not an AS, which may have many.
struct Speaker {
    std::uint32_t asn = 0;
    std::uint32_t router_id = 0;

    // NOLINTNEXTLINE(modernize-use-nullptr,readability-implicit-bool-conversion): generated code
    auto operator<=>(const Speaker&) const = default;
};

// A reading of one speaker's clock. Two speakers' ticks are never compared.
enum class Tick : std::uint64_t {};

// A number that a speaker draws when it starts, which tells it from a twin with the same name.
// 0 if it was lost on the way, at a router without cuts.
using Run = std::uint16_t;

// Whether the ticks of two stamps or causes can be compared.
bool same_clock(const auto& a, const auto& b) {
    return a.speaker == b.speaker && (a.run == b.run || a.run == 0 || b.run == 0);
}

// Where a stamp stands in its trail. The first stamp of a hop speaks for the whole hop.
struct Place {
    bool same_hop = false;   // as the stamp before
    bool after_gap = false;  // somebody is left out before this hop
    // Some speaker nearer than this hop has a backup, and so no notice about it is certain.
    bool link_bypassed = false;  // the link that leads here
    bool hop_bypassed = false;

    bool operator==(const Place&) const = default;
};

// "This speaker stood behind the route as of this tick."
struct Stamp {
    Speaker speaker;
    Tick tick{};
    Run run = 0;
    Place place{};

    bool operator==(const Stamp&) const = default;
};

// "For these prefixes, whatever crossed this speaker before this tick is gone."
struct Cause {
    Speaker speaker;
    Tick tick{};
    Run run = 0;

    bool operator==(const Cause&) const = default;

    [[nodiscard]] bool condemns(const Stamp& stamp) const {
        return same_clock(*this, stamp) && stamp.tick < tick;
    }
};

// A cause on its way to a neighbour, with the time that it has left.
struct RelayedCause {
    Cause cause;
    std::chrono::milliseconds life{};

    bool operator==(const RelayedCause&) const = default;
};

struct Prefix {
    bool ipv6 = false;
    std::array<std::uint8_t, 16> address{};
    std::uint8_t length = 0;

    // The prefix of that length which covers this one.
    [[nodiscard]] Prefix shortened_to(std::uint8_t shorter) const {
        Prefix covering{ipv6, address, shorter};
        int bits_left = shorter;
        for (std::uint8_t& byte : covering.address) {
            byte &= static_cast<std::uint8_t>(0xff00 >> std::clamp(bits_left, 0, 8));
            bits_left -= 8;
        }
        return covering;
    }

    // NOLINTNEXTLINE(modernize-use-nullptr,readability-implicit-bool-conversion): generated code
    auto operator<=>(const Prefix&) const = default;
};

// Chosen by the caller, and never reused for another neighbour.
enum class NeighborId : std::uint64_t { none = 0 };

}  // namespace rcn
