// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/base/trail.h"

namespace rcn {

TrailView whole_hops(TrailView trail, std::size_t most) {
    std::size_t size = std::min(trail.size(), most);
    while (size > 0 && size < trail.size() && trail[size].place.same_hop) {
        --size;
    }
    return trail.first(size);
}

Hop last_hop(TrailView trail) {
    return trail.empty() ? trail : trail.subspan(whole_hops(trail, trail.size() - 1).size());
}

bool stands_alone(TrailView trail, std::size_t index) {
    return !trail[index].place.same_hop && first_hop(trail.subspan(index)).size() == 1;
}

bool is_linked(TrailView trail, std::size_t index) {
    return !trail[index].place.after_gap && stands_alone(trail, index) &&
           (index == 0 || stands_alone(trail, index - 1));
}

bool holds(TrailView trail, const Speaker& speaker) {
    return std::ranges::find(trail, speaker, &Stamp::speaker) != trail.end();
}

bool same_speakers(TrailView a, TrailView b) {
    return std::ranges::equal(a, b, [](const Stamp& one, const Stamp& other) {
        return one.speaker == other.speaker && one.run == other.run && one.place == other.place;
    });
}

}  // namespace rcn
