// SPDX-License-Identifier: GPL-2.0-or-later
// How far a neighbour's kernel may be behind the routes that it announces. BGP does not say.
#pragma once

#include <algorithm>

#include "core/reroute/classes.h"

namespace rcn {

// Routes with groups install so fast that we would get ahead of a new next hop's own kernel.
// Meanwhile the others deliver, and being part of the new set they can make no loop.
bool must_wait(const Classes& classes, const Prefix& prefix, const Class& old,
               std::span<const Weighted> next_hops);

// Some next hop is on a link that the choice does not use, and it has no standby to make up for
// that.
bool would_lack_a_link(const Choice& choice, std::span<const Weighted> next_hops, Fib& fib);

class Lag {
public:
    // `waiting` counts this route, and the earlier ones that are still not in use.
    void add_route(std::size_t waiting, Time now) {
        const auto routes = static_cast<Duration::rep>(waiting);
        began_ = routes == 1 ? now : began_;
        // A router that announces slowly installs slowly. The upper bound lets a trickle end it.
        ends_ = began_ + std::clamp<Duration>(3 * (now - began_), routes * least_install_time,
                                              routes * most_install_time);
    }

    [[nodiscard]] Time ends() const { return ends_; }

private:
    static constexpr Duration least_install_time = std::chrono::microseconds{50};
    static constexpr Duration most_install_time = std::chrono::microseconds{250};

    Time began_{};
    Time ends_{};
};

}  // namespace rcn
