// SPDX-License-Identifier: GPL-2.0-or-later
// The links that the trails held here have crossed: all that a speaker knows of its surroundings.
#pragma once

#include <set>

#include "core/base/memory.h"
#include "core/base/trail.h"

namespace rcn {

class LinkMap {
public:
    static constexpr std::size_t limit = 16384;
    // Stands for this speaker, whose name may change while trails live on.
    static constexpr Speaker here{};

    // The speakers between us and a target, one of our neighbours first.
    using Route = std::vector<Speaker>;

    // False if there is no room for the trail's links. Tell that to remove().
    bool add(TrailView trail);
    void remove(TrailView trail, bool was_added);

    // Each is true if in doubt.
    [[nodiscard]] bool may_have(const Speaker& speaker) const;
    [[nodiscard]] bool may_have(const Speaker& near, const Speaker& far) const;
    [[nodiscard]] bool has_other_neighbors(const Speaker& speaker, const Speaker& self) const;

    // For each of `first_hops` that has one, a shortest route to the target of at most `longest`
    // speakers, which avoids us and the other first hops. Shortest first.
    [[nodiscard]] std::vector<Route> detours(const Speaker& target, const Speaker& self,
                                             const std::set<Speaker>& first_hops,
                                             std::size_t longest) const;

private:
    struct Uses {
        long all = 0;
        long clocked = 0;  // with RCN on the link, as a probe needs
    };
    // Each link is there in both directions.
    using Links = counted::Map<Memory::links, std::pair<Speaker, Speaker>, Uses>;

    void count(TrailView trail, long change);

    template <typename Visit>
    void for_each_neighbor(const Speaker& speaker, Visit visit) const {
        for (auto place = links_.lower_bound({speaker, {}});
             place != links_.end() && place->first.first == speaker; ++place) {
            visit(place->first.second, place->second);
        }
    }

    Links links_;
    std::size_t left_out_ = 0;
};

}  // namespace rcn
