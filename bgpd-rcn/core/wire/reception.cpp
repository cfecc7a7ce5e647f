// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/wire/reception.h"

#include <utility>

namespace rcn {

bool may_be_our_attribute(std::uint8_t flags) {
    constexpr std::uint8_t passed_along = wire::flag_optional | wire::flag_transitive;
    return (flags & passed_along) != passed_along;
}

std::optional<wire::Fault> UpdateReader::read(std::uint8_t flags, ByteView value, bool has_cuts) {
    if (std::exchange(seen_, true)) {
        return wire::Fault::duplicate;
    }
    if ((flags & (wire::flag_optional | wire::flag_transitive)) != wire::flag_optional) {
        return wire::Fault::wrong_flags;
    }
    auto decoded = wire::decode_attribute(value, has_cuts);
    if (const auto* fault = std::get_if<wire::Fault>(&decoded)) {
        return *fault;
    }
    accept(std::move(*std::get_if<wire::Attribute>(&decoded)));
    return std::nullopt;
}

void UpdateReader::accept(wire::Attribute decoded) {
    wire::Attribute& place = decoded.queried ? query_.emplace() : attribute_;
    place = std::move(decoded);
}

std::optional<wire::Attribute> UpdateReader::take_query() { return std::exchange(query_, {}); }

void UpdateReader::recall(const wire::Attribute* earlier) {
    if (earlier != nullptr) {
        attribute_ = *earlier;
    } else {
        attribute_ = {};
    }
}

const char* capability_objection(ByteView value, const wire::Capability& ours, bool already_have) {
    const auto decoded = wire::decode_capability(value);
    if (const auto* fault = std::get_if<wire::Fault>(&decoded)) {
        return wire::describe(*fault);
    }
    if (already_have) {
        return wire::describe(wire::Fault::duplicate);
    }
    if (std::get_if<wire::Capability>(&decoded)->attribute_type != ours.attribute_type) {
        return "names another attribute type than ours";
    }
    return nullptr;
}

}  // namespace rcn
