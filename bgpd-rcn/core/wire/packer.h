// SPDX-License-Identifier: GPL-2.0-or-later
// Builds the one attribute that the prefixes of an UPDATE share.
#pragma once

#include "core/wire/wire.h"

namespace rcn {

class Packer {
public:
    // Starts an UPDATE with its first prefix, shedding what does not fit in `room` bytes.
    void begin(const wire::Attribute& first, std::size_t room);

    // Adds a prefix, unless it needs other speakers or other causes.
    bool admit(const wire::Attribute& next);

    // The framed size, fixed by begin(). Zero means that the UPDATE goes without.
    [[nodiscard]] std::size_t size() const;
    [[nodiscard]] bool shortened() const;
    [[nodiscard]] wire::Attribute attribute() const;

private:
    wire::Attribute shared_;
    std::size_t stamps_kept_ = 0;
    std::size_t causes_kept_ = 0;
};

}  // namespace rcn
