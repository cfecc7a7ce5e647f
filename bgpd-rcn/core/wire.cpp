// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/wire.h"

#include <optional>

namespace rcn::wire {
namespace {

// Both codes are experimental, so other software may be using them.
constexpr std::uint32_t magic = 0x52434e21;  // "RCN!"
constexpr std::uint8_t version = 1;
constexpr std::size_t preamble_size = sizeof magic + sizeof version;
constexpr std::size_t capability_size = 8;
constexpr std::uint8_t flag_replay = 0x01;

void put_preamble(Bytes& out) {
    put(out, magic);
    put(out, version);
}

std::optional<Fault> take_preamble(ByteReader& in, std::size_t size) {
    if (in.take<std::uint32_t>() != magic) {
        return Fault::foreign;
    }
    if (size < preamble_size) {
        return Fault::truncated;
    }
    if (in.take<std::uint8_t>() != version) {
        return Fault::unknown_version;
    }
    return std::nullopt;
}

Fault wrong_size(std::size_t size, std::size_t expected) {
    return size < expected ? Fault::truncated : Fault::oversized;
}

template <typename StampOrCause>
void put_reading(Bytes& out, const StampOrCause& reading) {
    put(out, reading.speaker.asn);
    put(out, reading.speaker.router_id);
    put(out, static_cast<std::uint64_t>(reading.tick));
}

template <typename StampOrCause>
StampOrCause take_reading(ByteReader& in) {
    return {{in.take<std::uint32_t>(), in.take<std::uint32_t>()}, Tick{in.take<std::uint64_t>()}};
}

std::size_t value_size(std::size_t stamps, std::size_t causes) {
    return attribute_header_size + stamps * stamp_size + causes * cause_size;
}

}  // namespace

const char* describe(Fault fault) {
    switch (fault) {
        case Fault::foreign:
            return "does not start with RCN's magic number";
        case Fault::unknown_version:
            return "has a version that this module does not know";
        case Fault::truncated:
            return "is too short";
        case Fault::oversized:
            return "is too long";
        case Fault::wrong_flags:
            return "is not flagged optional and non-transitive";
        case Fault::duplicate:
            break;
    }
    return "appears more than once";
}

Bytes encode(const Capability& capability) {
    Bytes out;
    put_preamble(out);
    put(out, capability.attribute_type);
    put(out, capability.features);
    return out;
}

std::variant<Capability, Fault> decode_capability(ByteView value) {
    ByteReader in(value);
    if (const auto fault = take_preamble(in, value.size())) {
        return *fault;
    }
    if (value.size() != capability_size) {
        return wrong_size(value.size(), capability_size);
    }
    return Capability{in.take<std::uint8_t>(), in.take<std::uint16_t>()};
}

Bytes encode(const Attribute& attribute) {
    Bytes out;
    out.reserve(framed_size(attribute.stamps.size(), attribute.causes.size()));
    put_preamble(out);
    put(out, attribute.replay ? flag_replay : std::uint8_t{0});
    put(out, static_cast<std::uint8_t>(attribute.stamps.size()));
    put(out, static_cast<std::uint8_t>(attribute.causes.size()));
    for (const Stamp& stamp : attribute.stamps) {
        put_reading(out, stamp);
    }
    for (const auto& [cause, life] : attribute.causes) {
        put_reading(out, cause);
        put(out, static_cast<std::uint32_t>(life.count()));
    }
    return out;
}

std::variant<Attribute, Fault> decode_attribute(ByteView value) {
    ByteReader in(value);
    if (const auto fault = take_preamble(in, value.size())) {
        return *fault;
    }
    Attribute attribute;
    attribute.replay = (in.take<std::uint8_t>() & flag_replay) != 0;
    const std::size_t stamps = in.take<std::uint8_t>();
    const std::size_t causes = in.take<std::uint8_t>();
    if (stamps > max_stamps || causes > max_causes) {
        return Fault::oversized;
    }
    if (value.size() != value_size(stamps, causes)) {
        return wrong_size(value.size(), value_size(stamps, causes));
    }
    attribute.stamps.resize(stamps);
    for (Stamp& stamp : attribute.stamps) {
        stamp = take_reading<Stamp>(in);
    }
    attribute.causes.resize(causes);
    for (RelayedCause& relayed : attribute.causes) {
        relayed = {take_reading<Cause>(in), std::chrono::milliseconds{in.take<std::uint32_t>()}};
    }
    return attribute;
}

Bytes frame(const Attribute& attribute, std::uint8_t type) {
    Bytes out = encode(attribute);
    const auto high = static_cast<std::uint8_t>(out.size() >> 8);
    const auto low = static_cast<std::uint8_t>(out.size());
    if (high == 0) {
        out.insert(out.begin(), {flag_optional, type, low});
    } else {
        out.insert(out.begin(), {flag_optional | flag_extended_length, type, high, low});
    }
    return out;
}

std::size_t framed_size(std::size_t stamps, std::size_t causes) {
    const std::size_t size = value_size(stamps, causes);
    return size + (size > UINT8_MAX ? largest_framing : largest_framing - 1);
}

}  // namespace rcn::wire
