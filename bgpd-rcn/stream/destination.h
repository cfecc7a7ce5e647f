// SPDX-License-Identifier: GPL-2.0-or-later
// Opening a file, a Unix socket or a TCP connection for the stream.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

namespace rcn::stream {

struct Destination {
    enum class Kind { none, file, unix_socket, tcp };

    Kind kind = Kind::none;
    std::string target;  // a path or an address
    std::uint16_t port = 0;

    bool operator==(const Destination&) const = default;
};

class Descriptor {
public:
    explicit Descriptor(int number = -1) : number_(number) {}
    Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
    Descriptor& operator=(Descriptor&& other) noexcept {
        std::swap(number_, other.number_);
        return *this;
    }
    Descriptor(const Descriptor&) = delete;
    Descriptor& operator=(const Descriptor&) = delete;
    ~Descriptor();

    [[nodiscard]] int number() const { return number_; }
    [[nodiscard]] bool is_open() const { return number_ >= 0; }

private:
    int number_;
};

// Non-blocking, so a socket may still be connecting. On failure, errno says why.
Descriptor open(const Destination& destination);

// The path no longer leads to the open file, as after logrotate.
bool has_moved(const Destination& destination, const Descriptor& file);

}  // namespace rcn::stream
