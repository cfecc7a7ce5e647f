// SPDX-License-Identifier: GPL-2.0-or-later
// Routers that a probe will look for, unless it has become needless by then. With few routes at
// stake, UPDATEs bring the news as fast as a verdict could, if the other neighbours have noticed.
#pragma once

#include <optional>
#include <vector>

#include "core/base/memory.h"
#include "core/base/trail.h"

namespace rcn {

class Suspects {
public:
    static constexpr std::size_t limit = 1024;
    // Several of bgpd's waits before selection, and a probe's way there and back across a
    // continent.
    static constexpr Duration patience = std::chrono::milliseconds{200};

    // `death` is the cause to announce if the router proves dead. `routes` were lost with it.
    void add(const Cause& death, const Speaker& self, std::size_t routes, Time now);
    // There is a sign of life.
    void clear(const Speaker& router, Tick alive_at);
    std::vector<Cause> take_due(Time now);
    [[nodiscard]] std::optional<Time> next_due() const;
    [[nodiscard]] std::size_t size() const { return suspects_.size(); }

private:
    struct Suspect {
        Cause death;
        Time due;
    };

    counted::Map<Memory::notices, Speaker, Suspect> suspects_;
};

}  // namespace rcn
