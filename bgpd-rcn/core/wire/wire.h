// SPDX-License-Identifier: GPL-2.0-or-later
// The values of the capability and the path attribute; docs/wire-format.md is the reference.
#pragma once

#include <optional>
#include <variant>
#include <vector>

#include "core/base/bytes.h"
#include "core/base/trail.h"
#include "core/wire/fault.h"

namespace rcn::wire {

inline constexpr std::size_t max_stamps = 64;
inline constexpr std::size_t max_causes = 64;
inline constexpr std::size_t attribute_header_size = 8;
constexpr std::size_t stamp_size(bool with_cuts) { return with_cuts ? 19 : 16; }
constexpr std::size_t cause_size(bool with_cuts) { return with_cuts ? 22 : 20; }
// Flags, type and an extended length (RFC 4271, section 4.3).
inline constexpr std::size_t largest_framing = 4;

inline constexpr std::uint8_t flag_optional = 0x80;
inline constexpr std::uint8_t flag_transitive = 0x40;
inline constexpr std::uint8_t flag_extended_length = 0x10;

inline constexpr std::uint16_t feature_notices = 0x0001;
inline constexpr std::uint16_t feature_cuts = 0x0002;
inline constexpr std::uint16_t feature_discards_loops = 0x0004;
inline constexpr std::uint16_t feature_switches = 0x0008;

struct Capability {
    std::uint8_t attribute_type = 0;
    std::uint16_t features = 0;

    bool operator==(const Capability&) const = default;
};

struct Attribute {
    bool replay = false;
    Trail stamps;
    std::vector<RelayedCause> causes;
    // Makes it a query: "does the route with these stamps still stand, despite these causes?"
    std::optional<Prefix> queried{};
    // Otherwise it has no room for runs and places.
    bool with_cuts = false;

    bool operator==(const Attribute&) const = default;
};

Bytes encode(const Capability& capability);
std::variant<Capability, Fault> decode_capability(ByteView value);

Bytes encode(const Attribute& attribute);
// To a neighbour without `has_cuts`, their flag is an unknown one.
std::variant<Attribute, Fault> decode_attribute(ByteView value, bool has_cuts);

// The value with BGP's flags, type and length in front.
Bytes frame(const Attribute& attribute, std::uint8_t type);
std::size_t framed_size(std::size_t stamps, std::size_t causes, bool with_cuts);
// The value of the first of this type in a run of framed attributes.
std::optional<ByteView> find_attribute(ByteView attributes, std::uint8_t type);

}  // namespace rcn::wire
