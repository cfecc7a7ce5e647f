// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/walk.h"

namespace rcn {

void Walk::go_on(const Table::Visitor& visit) {
    std::size_t visited = 0;
    const bool ended = table_.walk(family_ == Family::ipv6, last_, [&](DestId dest) {
        if (visit(dest) && !should_yield(++visited)) {
            return true;
        }
        last_ = table_.prefix(dest);
        return false;
    });
    if (ended) {
        move_to(family_ == Family::ipv4 ? Family::ipv6 : Family::none);
    }
}

}  // namespace rcn
