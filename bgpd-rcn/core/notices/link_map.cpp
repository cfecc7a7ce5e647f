// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/notices/link_map.h"

#include <deque>

namespace rcn {

bool LinkMap::add(TrailView trail) {
    if (links_.size() / 2 + trail.size() > limit) {
        ++left_out_;
        return false;
    }
    count(trail, 1);
    return true;
}

void LinkMap::remove(TrailView trail, bool was_added) {
    if (was_added) {
        count(trail, -1);
    } else {
        --left_out_;
    }
}

void LinkMap::count(TrailView trail, long change) {
    for (std::size_t index = 0; index < trail.size(); ++index) {
        const Speaker& far = trail[index].speaker;
        // A speaker whose links the trail does not show is on the map by a link to itself.
        const Speaker& near =
            !is_linked(trail, index) ? far : (index == 0 ? here : trail[index - 1].speaker);
        for (const auto& ends : {std::pair{near, far}, std::pair{far, near}}) {
            const auto place = links_.try_emplace(ends).first;
            place->second.all += change;
            place->second.clocked += trail[index].tick == unclocked ? 0 : change;
            if (place->second.all == 0) {
                links_.erase(place);
            }
        }
    }
}

bool LinkMap::may_have(const Speaker& speaker) const {
    const auto place = links_.lower_bound({speaker, {}});
    return left_out_ > 0 || (place != links_.end() && place->first.first == speaker);
}

bool LinkMap::may_have(const Speaker& near, const Speaker& far) const {
    return left_out_ > 0 || links_.contains({near, far});
}

bool LinkMap::has_other_neighbors(const Speaker& speaker, const Speaker& self) const {
    bool found = left_out_ > 0;
    for_each_neighbor(speaker, [&](const Speaker& other, const Uses& /*uses*/) {
        found = found || (other != here && other != self);
    });
    return found;
}

std::vector<LinkMap::Route> LinkMap::detours(const Speaker& target, const Speaker& self,
                                             const std::set<Speaker>& first_hops,
                                             std::size_t longest) const {
    std::vector<Route> found;
    std::set<Speaker> reached{here, self, target};
    // Breadth first, and backwards: each route grows at its front.
    for (std::deque<Route> queue(1); !queue.empty() && queue.front().size() < longest;
         queue.pop_front()) {
        const Route& behind = queue.front();
        for_each_neighbor(behind.empty() ? target : behind.front(),
                          [&](const Speaker& next, const Uses& uses) {
                              if (uses.clocked == 0 || !reached.insert(next).second) {
                                  return;
                              }
                              Route route{next};
                              route.insert(route.end(), behind.begin(), behind.end());
                              if (first_hops.contains(next)) {
                                  found.push_back(std::move(route));
                              } else {
                                  queue.push_back(std::move(route));
                              }
                          });
    }
    return found;
}

}  // namespace rcn
