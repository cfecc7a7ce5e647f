// SPDX-License-Identifier: GPL-2.0-or-later
// A walk of the whole table in slices. It goes by prefix, so the table may change in between.
#pragma once

#include "core/routing/part.h"

namespace rcn {

class Walk : Part {
public:
    using Part::Part;

    [[nodiscard]] bool is_under_way() const { return family_ != Family::none; }
    void begin() { family_ = Family::ipv4; }
    void abandon() { move_to(Family::none); }
    // Until `visit` returns false, the timer should yield, or a family ends.
    void go_on(const Table::Visitor& visit);

private:
    enum class Family { none, ipv4, ipv6 };

    void move_to(Family family) {
        family_ = family;
        last_.reset();
    }

    Family family_ = Family::none;
    std::optional<Prefix> last_;
};

}  // namespace rcn
