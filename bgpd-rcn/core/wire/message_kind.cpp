// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/wire/message_kind.h"

#include "core/wire/notice.h"
#include "core/wire/switches.h"
#include "core/wire/trail_list.h"

namespace rcn {
namespace {

enum Type : std::uint8_t {
    update = 2,
    keepalive = 4,
    route_refresh = 5,
    capability = 6,
    old_route_refresh = 128
};

constexpr std::size_t marker_and_length_size = 18;
constexpr std::uint8_t mp_unreach_nlri = 15;
constexpr std::size_t family_size = 3;

// RFC 4724, section 2. bgpd also takes an empty MP_UNREACH_NLRI among other attributes for one.
bool is_end_of_rib(ByteReader body) {
    if (body.take<std::uint16_t>() != 0) {
        return false;
    }
    const ByteView attributes = body.take_bytes(body.take<std::uint16_t>());
    if (!body.at_end()) {
        return false;
    }
    const auto unreachable = wire::find_attribute(attributes, mp_unreach_nlri);
    return attributes.empty() || (unreachable && unreachable->size() <= family_size);
}

}  // namespace

MessageKind kind_of(ByteView message) {
    ByteReader in(message);
    in.take_bytes(marker_and_length_size);
    switch (in.take<std::uint8_t>()) {
        case update:
            return is_end_of_rib(in) ? MessageKind::marker : MessageKind::routes;
        case keepalive:
            return MessageKind::keepalive;
        case route_refresh:
        case old_route_refresh:
        case capability:
            return MessageKind::marker;
        case wire::notice_message_type: {
            const ByteView body = in.take_bytes(message.size());
            return wire::is_trail_list(body) || wire::is_switches(body) ? MessageKind::marker
                                                                        : MessageKind::other;
        }
        default:
            return MessageKind::other;
    }
}

}  // namespace rcn
