// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/wire/trail_list.h"

#include "core/wire/wire_fields.h"

namespace rcn::wire {
namespace {

constexpr std::size_t counts_size = 3;

void put_group(Bytes& out, TrailView stamps, std::span<const Prefix> prefixes) {
    put(out, static_cast<std::uint8_t>(stamps.size()));
    put(out, static_cast<std::uint16_t>(prefixes.size()));
    for (const Stamp& stamp : stamps) {
        put_stamp(out, stamp, true);
    }
    for (const Prefix& prefix : prefixes) {
        put_prefix(out, prefix, Address::trimmed);
    }
}

}  // namespace

bool is_trail_list(ByteView body) { return has_subtype(body, trail_list_subtype); }

std::vector<Bytes> encode(std::span<const TrailGroup> groups, std::size_t room) {
    std::vector<Bytes> bodies;
    for (const auto& [stamps, prefixes] : groups) {
        const std::size_t head = counts_size + stamps.size() * stamp_size(true);
        for (std::span rest{prefixes}; !rest.empty();) {
            const std::size_t used = bodies.empty() ? room : bodies.back().size() + head;
            const auto some = rest.first(prefixes_within(rest, room - std::min(room, used)));
            if (some.empty()) {
                put_preamble(bodies.emplace_back());
                put(bodies.back(), trail_list_subtype);
            } else {
                put_group(bodies.back(), stamps, some);
                rest = rest.subspan(some.size());
            }
        }
    }
    return bodies;
}

std::variant<std::vector<TrailGroup>, Fault> decode_trail_list(ByteView body) {
    ByteReader in(body);
    if (const auto fault = take_preamble(in, body.size())) {
        return *fault;
    }
    if (in.take<std::uint8_t>() != trail_list_subtype) {
        return Fault::unknown_subtype;
    }
    std::vector<TrailGroup> groups;
    do {
        const std::size_t stamps = in.take<std::uint8_t>();
        const std::size_t prefixes = in.take<std::uint16_t>();
        if (stamps > max_stamps) {
            return Fault::oversized;
        }
        TrailGroup& group = groups.emplace_back(TrailGroup{take_stamps(in, stamps, true), {}});
        do {
            if (in.at_end() || prefixes == 0) {
                return Fault::truncated;
            }
            const auto prefix = take_prefix(in, Address::trimmed);
            if (!prefix) {
                return Fault::bad_prefix;
            }
            group.prefixes.push_back(*prefix);
        } while (group.prefixes.size() < prefixes);
    } while (!in.at_end());
    return groups;
}

}  // namespace rcn::wire
