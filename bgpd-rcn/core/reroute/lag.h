// SPDX-License-Identifier: GPL-2.0-or-later
// How far a neighbour's kernel may be behind the routes that it announces. BGP does not say.
#pragma once

#include <algorithm>

#include "core/base/types.h"

namespace rcn {

class Lag {
public:
    void add_route(Time now) {
        if (now > ends_ + pause) {
            began_ = now;
            routes_ = 0;
        }
        ++routes_;
        // A router that announces slowly installs slowly. The upper bound lets a trickle end it.
        ends_ = began_ + std::clamp<Duration>(3 * (now - began_), routes_ * least_install_time,
                                              routes_ * most_install_time);
    }

    [[nodiscard]] Time ends() const { return ends_; }

private:
    static constexpr Duration least_install_time = std::chrono::microseconds{50};
    static constexpr Duration most_install_time = std::chrono::microseconds{250};
    // A table comes in bursts, with up to this much between them.
    static constexpr Duration pause = std::chrono::seconds{1};

    Time began_{};
    Time ends_ = Time::min();
    Duration::rep routes_ = 0;
};

}  // namespace rcn
