// SPDX-License-Identifier: GPL-2.0-or-later
// The message that gives routes new trails and changes nothing else; see docs/wire-format.md.
#pragma once

#include "core/wire/wire.h"

namespace rcn::wire {

// In the place of a notice's kind: they share a message type.
inline constexpr std::uint8_t trail_list_subtype = 7;

struct TrailGroup {
    Trail stamps;
    std::vector<Prefix> prefixes;

    bool operator==(const TrailGroup&) const = default;
};

bool is_trail_list(ByteView body);
// As few bodies as will do, each of at most `room` bytes, which is no less than a notice's.
std::vector<Bytes> encode(std::span<const TrailGroup> groups, std::size_t room);
std::variant<std::vector<TrailGroup>, Fault> decode_trail_list(ByteView body);

}  // namespace rcn::wire
