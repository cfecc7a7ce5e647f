// SPDX-License-Identifier: GPL-2.0-or-later
// Writes records to a destination from a thread of its own, since even a file can block.
#pragma once

#include <chrono>
#include <memory>
#include <string_view>

#include "stream/destination.h"

namespace rcn::stream {

class Writer {
public:
    struct Status {
        bool connected = false;
        int error = 0;  // the errno of the last failure, until the next success
        std::size_t records_waiting = 0;
        std::size_t bytes_waiting = 0;
        std::uint64_t records_written = 0;
        std::uint64_t connections = 0;
    };

    explicit Writer(const Destination& destination);
    Writer(const Writer&) = delete;
    Writer& operator=(const Writer&) = delete;
    // Does not wait: the thread writes what it can at once, and ends by itself.
    ~Writer();

    // What is waiting goes to the new one.
    void set_destination(const Destination& destination);
    void push(std::string_view bytes);
    // Before the process ends.
    void finish(std::chrono::milliseconds patience);

    [[nodiscard]] Status status() const;
    void clear_counters();

private:
    struct Shared;
    class Thread;

    std::shared_ptr<Shared> shared_;
};

}  // namespace rcn::stream
