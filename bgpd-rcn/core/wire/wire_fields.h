// SPDX-License-Identifier: GPL-2.0-or-later
// The fields that the capability, the attribute and the notices have in common.
#pragma once

#include <algorithm>
#include <optional>

#include "core/base/bytes.h"
#include "core/base/trail.h"
#include "core/wire/fault.h"

namespace rcn::wire {

// All our codes are experimental, so other software may be using them.
inline constexpr std::uint32_t magic = 0x52434e21;  // "RCN!"
inline constexpr std::uint8_t version = 1;

inline void put_preamble(Bytes& out) {
    put(out, magic);
    put(out, version);
}

inline std::optional<Fault> take_preamble(ByteReader& in, std::size_t size) {
    if (in.take<std::uint32_t>() != magic) {
        return Fault::foreign;
    }
    if (size < sizeof magic + sizeof version) {
        return Fault::truncated;
    }
    if (in.take<std::uint8_t>() != version) {
        return Fault::unknown_version;
    }
    return std::nullopt;
}

// Of a message of our own type.
inline bool has_subtype(ByteView body, std::uint8_t subtype) {
    ByteReader in(body);
    return !take_preamble(in, body.size()) && in.take<std::uint8_t>() == subtype;
}

inline void put_speaker(Bytes& out, const Speaker& speaker) {
    put(out, speaker.asn);
    put(out, speaker.router_id);
}

inline Speaker take_speaker(ByteReader& in) {
    return {in.take<std::uint32_t>(), in.take<std::uint32_t>()};
}

template <typename StampOrCause>
void put_reading(Bytes& out, const StampOrCause& reading, bool with_cuts) {
    put_speaker(out, reading.speaker);
    put(out, static_cast<std::uint64_t>(reading.tick));
    if (with_cuts) {
        put(out, reading.run);
    }
}

template <typename StampOrCause>
StampOrCause take_reading(ByteReader& in, bool with_cuts) {
    return {take_speaker(in), Tick{in.take<std::uint64_t>()}, with_cuts ? in.take<Run>() : Run{}};
}

inline void put_stamp(Bytes& out, const Stamp& stamp, bool with_cuts) {
    put_reading(out, stamp, with_cuts);
    if (const Place& place = stamp.place; with_cuts) {
        put(out, static_cast<std::uint8_t>((place.same_hop ? 1 : 0) | (place.after_gap ? 2 : 0) |
                                           (place.link_bypassed ? 4 : 0) |
                                           (place.hop_bypassed ? 8 : 0)));
    }
}

inline Trail take_stamps(ByteReader& in, std::size_t count, bool with_cuts) {
    Trail stamps(count);
    for (Stamp& stamp : stamps) {
        stamp = take_reading<Stamp>(in, with_cuts);
        const std::uint8_t bits = with_cuts ? in.take<std::uint8_t>() : 0;
        stamp.place = (bits & 1) != 0 && &stamp != stamps.data()
                          ? Place{.same_hop = true}
                          : Place{false, (bits & 2) != 0, (bits & 4) != 0, (bits & 8) != 0};
    }
    return stamps;
}

// A prefix has all sixteen bytes of its address, or only those that its length covers.
enum class Address { padded, trimmed };

inline std::size_t address_size(const Prefix& prefix, Address form) {
    const std::size_t whole = prefix.address.size();
    return form == Address::padded ? whole : std::min<std::size_t>((prefix.length + 7U) / 8, whole);
}

// How many of these, from the front, fit into so many bytes when trimmed.
inline std::size_t prefixes_within(std::span<const Prefix> prefixes, std::size_t room) {
    constexpr std::size_t family_and_length_size = 2;
    std::size_t size = 0;
    const auto first_too_many = std::ranges::find_if(prefixes, [&](const Prefix& prefix) {
        size += family_and_length_size + address_size(prefix, Address::trimmed);
        return size > room;
    });
    return static_cast<std::size_t>(first_too_many - prefixes.begin());
}

inline constexpr std::uint8_t afi_ipv4 = 1;
inline constexpr std::uint8_t afi_ipv6 = 2;

inline void put_prefix(Bytes& out, const Prefix& prefix, Address form) {
    put(out, prefix.ipv6 ? afi_ipv6 : afi_ipv4);
    put(out, prefix.length);
    std::copy_n(prefix.address.begin(), address_size(prefix, form), std::back_inserter(out));
}

inline std::optional<Prefix> take_prefix(ByteReader& in, Address form) {
    const auto afi = in.take<std::uint8_t>();
    const bool has_length = !in.at_end();
    Prefix prefix{afi == afi_ipv6, {}, in.take<std::uint8_t>()};
    const ByteView address = in.take_bytes(address_size(prefix, form));
    std::ranges::copy(address, prefix.address.begin());

    const bool fits =
        (afi == afi_ipv4 && prefix.length <= 32) || (afi == afi_ipv6 && prefix.length <= 128);
    const bool valid = fits && prefix == prefix.shortened_to(prefix.length);
    const bool whole = has_length && address.size() == address_size(prefix, form);
    return valid && whole ? std::optional{prefix} : std::nullopt;
}

}  // namespace rcn::wire
