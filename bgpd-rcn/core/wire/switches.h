// SPDX-License-Identifier: GPL-2.0-or-later
// The message that says what the operator has on for a session; see docs/wire-format.md.
#pragma once

#include "core/wire/wire.h"

namespace rcn::wire {

// In the place of a notice's kind: they share a message type.
inline constexpr std::uint8_t switches_subtype = 8;

struct Switches {
    bool rcn = false;
    bool notices = false;

    bool operator==(const Switches&) const = default;
};

bool is_switches(ByteView body);
Bytes encode(Switches switches);
std::variant<Switches, Fault> decode_switches(ByteView body);

}  // namespace rcn::wire
