// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/wire/wire.h"

#include "core/wire/wire_fields.h"

namespace rcn::wire {
namespace {

constexpr std::size_t capability_size = 8;
constexpr std::uint8_t flag_replay = 0x01;
constexpr std::uint8_t flag_query = 0x02;
constexpr std::uint8_t flag_cuts = 0x04;
constexpr std::size_t prefix_size = 18;

Fault wrong_size(std::size_t size, std::size_t expected) {
    return size < expected ? Fault::truncated : Fault::oversized;
}

std::size_t value_size(std::size_t stamps, std::size_t causes, bool with_cuts) {
    return attribute_header_size + stamps * stamp_size(with_cuts) + causes * cause_size(with_cuts);
}

}  // namespace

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
    out.reserve(framed_size(attribute.stamps.size(), attribute.causes.size(), attribute.with_cuts));
    put_preamble(out);
    put(out, static_cast<std::uint8_t>((attribute.replay ? flag_replay : 0) |
                                       (attribute.queried ? flag_query : 0) |
                                       (attribute.with_cuts ? flag_cuts : 0)));
    put(out, static_cast<std::uint8_t>(attribute.stamps.size()));
    put(out, static_cast<std::uint8_t>(attribute.causes.size()));
    for (const Stamp& stamp : attribute.stamps) {
        put_stamp(out, stamp, attribute.with_cuts);
    }
    for (const auto& [cause, life] : attribute.causes) {
        put_reading(out, cause, attribute.with_cuts);
        put(out, static_cast<std::uint32_t>(life.count()));
    }
    if (attribute.queried) {
        put_prefix(out, *attribute.queried, Address::padded);
    }
    return out;
}

std::variant<Attribute, Fault> decode_attribute(ByteView value, bool has_cuts) {
    ByteReader in(value);
    if (const auto fault = take_preamble(in, value.size())) {
        return *fault;
    }
    Attribute attribute;
    const auto flags = in.take<std::uint8_t>();
    const bool is_query = (flags & flag_query) != 0;
    attribute.replay = (flags & flag_replay) != 0;
    attribute.with_cuts = has_cuts && (flags & flag_cuts) != 0;
    const std::size_t stamps = in.take<std::uint8_t>();
    const std::size_t causes = in.take<std::uint8_t>();
    if (stamps > max_stamps || causes > max_causes) {
        return Fault::oversized;
    }
    const std::size_t expected =
        value_size(stamps, causes, attribute.with_cuts) + (is_query ? prefix_size : 0);
    if (value.size() != expected) {
        return wrong_size(value.size(), expected);
    }
    attribute.stamps = take_stamps(in, stamps, attribute.with_cuts);
    attribute.causes.resize(causes);
    for (RelayedCause& relayed : attribute.causes) {
        relayed = {take_reading<Cause>(in, attribute.with_cuts),
                   std::chrono::milliseconds{in.take<std::uint32_t>()}};
    }
    attribute.queried = is_query ? take_prefix(in, Address::padded) : std::nullopt;
    if (is_query && !attribute.queried) {
        return Fault::bad_prefix;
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

std::size_t framed_size(std::size_t stamps, std::size_t causes, bool with_cuts) {
    const std::size_t size = value_size(stamps, causes, with_cuts);
    return size + (size > UINT8_MAX ? largest_framing : largest_framing - 1);
}

std::optional<ByteView> find_attribute(ByteView attributes, std::uint8_t type) {
    for (ByteReader in(attributes); !in.at_end();) {
        const bool extended = (in.take<std::uint8_t>() & flag_extended_length) != 0;
        const bool wanted = in.take<std::uint8_t>() == type;
        const ByteView value =
            in.take_bytes(extended ? in.take<std::uint16_t>() : in.take<std::uint8_t>());
        if (wanted) {
            return value;
        }
    }
    return std::nullopt;
}

}  // namespace rcn::wire
