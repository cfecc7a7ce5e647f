// SPDX-License-Identifier: GPL-2.0-or-later
// Values as text, for the message of a failed expectation.
#pragma once

#include <ostream>
#include <string>
#include <string_view>
#include <variant>

#include "core/base/types.h"

namespace printing {

void put(std::ostream& out, const rcn::Speaker& speaker);
void put(std::ostream& out, const rcn::Stamp& stamp);
void put(std::ostream& out, const rcn::Cause& cause);
void put(std::ostream& out, const rcn::RelayedCause& relayed);
void put(std::ostream& out, const rcn::Prefix& prefix);
void put_bytes(std::ostream& out, const void* bytes, std::size_t size);

template <typename T>
void put(std::ostream& out, const T& value);

template <typename Range>
void put_each(std::ostream& out, const Range& range) {
    const char* separator = "";
    out << '{';
    for (const auto& each : range) {
        out << separator;
        put(out, each);
        separator = ", ";
    }
    out << '}';
}

template <typename T>
void put(std::ostream& out, const T& value) {
    if constexpr (std::is_arithmetic_v<T>) {
        out << +value;
    } else if constexpr (std::is_enum_v<T>) {
        out << +static_cast<std::underlying_type_t<T>>(value);
    } else if constexpr (std::is_pointer_v<T> || std::is_null_pointer_v<T>) {
        out << static_cast<const void*>(value);
    } else if constexpr (std::is_convertible_v<T, std::string_view>) {
        out << '"' << std::string_view{value} << '"';
    } else if constexpr (requires { value.time_since_epoch(); }) {
        put(out, value.time_since_epoch());
    } else if constexpr (std::is_convertible_v<T, rcn::Duration>) {
        out << rcn::Duration{value}.count() << "us";
    } else if constexpr (requires { value.has_value(); }) {
        value ? put(out, *value) : void(out << "nothing");
    } else if constexpr (requires { value.valueless_by_exception(); }) {
        std::visit([&](const auto& held) { put(out, held); }, value);
    } else if constexpr (requires { value.second; }) {
        put(out, value.first);
        put(out << ": ", value.second);
    } else if constexpr (requires { std::begin(value); }) {
        put_each(out, value);
    } else {
        put_bytes(out, &value, sizeof value);
    }
}

// Any value, so that what prints it need not be compiled into each expectation.
struct Value {
    template <typename T>
    explicit Value(const T& value)
        : address(&value),
          print([](std::ostream& out, const void* at) { put(out, *static_cast<const T*>(at)); }) {}

    const void* address;
    void (*print)(std::ostream&, const void*);
};

std::string both(const Value& left, const Value& right);

}  // namespace printing
