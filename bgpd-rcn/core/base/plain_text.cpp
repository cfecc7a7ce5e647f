// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/base/plain_text.h"

#include <algorithm>
#include <array>
#include <bit>

namespace rcn {
namespace {

bool is_printable(char32_t code) {
    static constexpr std::array<std::pair<char32_t, char32_t>, 9> barred{{
        {0x00, 0x1f},
        {0x7f, 0x9f},
        {0x061c, 0x061c},
        {0x200e, 0x200f},
        {0x2028, 0x202e},
        {0x2066, 0x2069},
        {0xd800, 0xdfff},
        {0xfdd0, 0xfdef},
        {0x110000, 0x1fffff},
    }};
    const auto holds = [code](auto range) { return range.first <= code && code <= range.second; };
    // YANG strings exclude the last two code points of every plane (RFC 7950, section 9.4).
    return (code & 0xfffe) != 0xfffe && std::ranges::none_of(barred, holds);
}

// The size of the printable character at the front, or 0 (RFC 3629).
std::size_t printable_size(std::string_view bytes) {
    const auto lead = static_cast<unsigned char>(bytes.front());
    const auto size = static_cast<std::size_t>(std::countl_one(lead));
    if (size == 0) {
        return is_printable(lead) ? 1 : 0;
    }
    if (size == 1 || size > 4 || size > bytes.size()) {
        return 0;
    }
    char32_t code = lead & (0x7fU >> size);
    for (const char byte : bytes.substr(1, size - 1)) {
        if ((byte & 0xc0) != 0x80) {
            return 0;
        }
        code = code << 6 | static_cast<char32_t>(byte & 0x3f);
    }
    static constexpr std::array<char32_t, 3> least{0x80, 0x800, 0x10000};
    return code >= least.at(size - 2) && is_printable(code) ? size : 0;
}

std::string escaped(unsigned char byte) {
    constexpr std::string_view digits = "0123456789abcdef";
    return {'\\', 'x', digits[byte >> 4], digits[byte & 15]};
}

}  // namespace

std::string plain_text(std::string_view bytes, std::size_t most) {
    std::string text;
    while (!bytes.empty()) {
        const std::size_t size = printable_size(bytes);
        const std::string next = size > 0 ? std::string{bytes.substr(0, size)}
                                          : escaped(static_cast<unsigned char>(bytes.front()));
        if (text.size() + next.size() > most) {
            break;
        }
        text += next;
        bytes.remove_prefix(std::max<std::size_t>(size, 1));
    }
    return text;
}

}  // namespace rcn
