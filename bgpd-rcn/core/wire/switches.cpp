// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/wire/switches.h"

#include "core/wire/wire_fields.h"

namespace rcn::wire {
namespace {

constexpr std::uint8_t rcn_is_on = 0x01;
constexpr std::uint8_t notices_are_on = 0x02;
constexpr std::size_t size = 7;

}  // namespace

bool is_switches(ByteView body) { return has_subtype(body, switches_subtype); }

Bytes encode(Switches switches) {
    Bytes body;
    put_preamble(body);
    put(body, switches_subtype);
    put(body, static_cast<std::uint8_t>((switches.rcn ? rcn_is_on : 0) |
                                        (switches.notices ? notices_are_on : 0)));
    return body;
}

std::variant<Switches, Fault> decode_switches(ByteView body) {
    if (!is_switches(body)) {
        return Fault::unknown_subtype;
    }
    if (body.size() != size) {
        return body.size() < size ? Fault::truncated : Fault::oversized;
    }
    const bool is_on = (body.back() & rcn_is_on) != 0;
    return Switches{is_on, is_on && (body.back() & notices_are_on) != 0};
}

}  // namespace rcn::wire
