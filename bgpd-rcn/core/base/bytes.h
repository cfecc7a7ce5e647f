// SPDX-License-Identifier: GPL-2.0-or-later
// Big-endian integers in and out of byte buffers.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <span>
#include <vector>

namespace rcn {

using Bytes = std::vector<std::uint8_t>;
using ByteView = std::span<const std::uint8_t>;

template <std::unsigned_integral Integer>
void put(Bytes& out, Integer value) {
    for (std::size_t byte = sizeof value; byte-- > 0;) {
        out.push_back(static_cast<std::uint8_t>(value >> (8 * byte)));
    }
}

// Reads zeros past the end, so a parser's mistake is never a memory fault.
class ByteReader {
public:
    explicit ByteReader(ByteView bytes) : rest_(bytes) {}

    template <std::unsigned_integral Integer>
    Integer take() {
        if (rest_.size() < sizeof(Integer)) {
            rest_ = {};
            return 0;
        }
        std::uint64_t value = 0;
        for (const std::uint8_t byte : rest_.first(sizeof(Integer))) {
            value = value << 8 | byte;
        }
        rest_ = rest_.subspan(sizeof(Integer));
        return static_cast<Integer>(value);
    }

    // Fewer, at the end.
    ByteView take_bytes(std::size_t count) {
        const ByteView taken = rest_.first(std::min(count, rest_.size()));
        rest_ = rest_.subspan(taken.size());
        return taken;
    }

    [[nodiscard]] bool at_end() const { return rest_.empty(); }

private:
    ByteView rest_;
};

}  // namespace rcn
