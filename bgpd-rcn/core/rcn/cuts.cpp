// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/rcn/cuts.h"

#include <tuple>

#include "core/wire/wire.h"

namespace rcn {
namespace {

// False if the hop, which is the trail from `begin` on, has no room.
bool join(Trail& trail, std::size_t begin, const Stamp& stamp) {
    if (trail.size() - begin > widest_hop) {
        return false;
    }
    for (Stamp& member : std::span{trail}.subspan(begin)) {
        if (same_clock(member, stamp)) {
            member.tick = std::max(member.tick, stamp.tick);
            member.run = std::max(member.run, stamp.run);
            return true;
        }
    }
    trail.push_back({stamp.speaker, stamp.tick, stamp.run, {.same_hop = true}});
    return trail.size() - begin <= widest_hop;
}

std::size_t count_hops(TrailView trail) {
    return static_cast<std::size_t>(
        std::ranges::count_if(trail, [](const Stamp& stamp) { return !stamp.place.same_hop; }));
}

// Moves hops from the front of the way into the one that begins there, until `rest` are left.
bool join_hops(Trail& trail, std::size_t begin, Place& place, TrailView& way, std::size_t rest) {
    bool fits = true;
    for (std::size_t left = count_hops(way); left > rest; --left) {
        const Hop hop = first_hop(way);
        way = way.subspan(hop.size());
        place.after_gap |= hop.front().place.after_gap;
        place.link_bypassed |= hop.front().place.link_bypassed;
        place.hop_bypassed |= hop.front().place.hop_bypassed;
        for (const Stamp& stamp : hop) {
            fits = fits && join(trail, begin, stamp);
        }
    }
    return fits;
}

bool has_clock_of(TrailView trail, const Stamp& stamp) {
    return std::ranges::any_of(trail, [&](const Stamp& each) { return same_clock(each, stamp); });
}

// A hop of the trail that has no speaker beyond these.
Hop hop_within(TrailView trail, Hop speakers) {
    return find_hop(trail, [&](Hop hop) {
        return std::ranges::all_of(hop, [&](auto& each) { return has_clock_of(speakers, each); });
    });
}

// The far end, in `other`, of the link that leads to trail[index].
const Stamp* same_link(TrailView trail, std::size_t index, TrailView other) {
    for (std::size_t at = 0; at < other.size(); ++at) {
        if (other[at].speaker == trail[index].speaker && (at == 0) == (index == 0) &&
            (at == 0 || other[at - 1].speaker == trail[index - 1].speaker) &&
            is_linked(other, at)) {
            return &other[at];
        }
    }
    return nullptr;
}

bool is_matched(Hop sent, TrailView today) {
    if (sent.size() == 1) {
        const Hop hop = hop_within(today, sent);
        return !hop.empty() && hop.front().place.hop_bypassed == sent.front().place.hop_bypassed;
    }
    // A member's restart matters only if several speakers fail together.
    return !find_hop(today, [&](Hop hop) {
                return hop.size() <= sent.size() && std::ranges::all_of(hop, [&](auto& each) {
                           return holds(sent, each.speaker);
                       });
            }).empty();
}

template <typename Predicate>
bool each_hop_has(TrailView trail, Predicate is_it) {
    return find_hop(trail, [&](Hop hop) { return std::ranges::none_of(hop, is_it); }).empty();
}

// Flags must flow in one order, or routers that back each other up would keep them alive for ever.
// The order is by distance from the origin, and then by name. A gap hides the distance.
bool comes_before_us(TrailView backup, TrailView own, const Speaker& self) {
    const std::size_t theirs = count_hops(backup);
    const std::size_t ours = count_hops(own) + 1;
    return std::ranges::none_of(backup, [](const Stamp& each) { return each.place.after_gap; }) &&
           (theirs < ours || (theirs == ours && self < backup.front().speaker));
}

}  // namespace

void merge(std::span<TrailView> ways, Trail& merged) {
    merged.clear();
    std::size_t rest = count_hops(std::ranges::min(ways, {}, count_hops));
    for (bool left_out = false; rest-- > 0;) {
        const std::size_t begin = merged.size();
        Place place{.after_gap = left_out};
        bool fits = true;
        for (TrailView& way : ways) {
            fits &= join_hops(merged, begin, place, way, rest);
        }
        const std::span hop = std::span{merged}.subspan(begin);
        left_out =
            !fits || (hop.size() > 1 && std::ranges::count(hop, unclocked, &Stamp::tick) > 0);
        if (left_out) {
            merged.resize(begin);
            continue;
        }
        // So that routes with the same ways share a trail, whichever is their best.
        std::ranges::sort(hop, {}, [](auto& each) { return std::tie(each.speaker, each.run); });
        hop.front().place = hop.size() == 1 ? place : Place{.after_gap = place.after_gap};
    }
}

void note_backup(Trail& trail, TrailView backup, const Speaker& self) {
    const bool takes_flags = comes_before_us(backup, trail, self);
    for (std::size_t index = 0; index < trail.size(); ++index) {
        Place& place = trail[index].place;
        if (!place.hop_bypassed && stands_alone(trail, index)) {
            const Hop shared = hop_within(backup, TrailView{trail}.subspan(index, 1));
            place.hop_bypassed =
                shared.empty() || (takes_flags && shared.front().place.hop_bypassed);
        }
        if (!place.link_bypassed && is_linked(trail, index)) {
            const Stamp* shared = same_link(trail, index, backup);
            place.link_bypassed = shared == nullptr || (takes_flags && shared->place.link_bypassed);
        }
    }
}

Trail plain_part(TrailView trail) {
    Trail plain;
    for (std::size_t index = 0; index < trail.size() && is_linked(trail, index); ++index) {
        plain.push_back({trail[index].speaker, trail[index].tick});
    }
    return plain;
}

void put_stamps(Trail& out, Stamp ours, TrailView trail, Stamping stamping) {
    if (stamping != Stamping::passive) {
        ours.run = stamping == Stamping::plain ? Run{} : ours.run;
        out.push_back(ours);
    }
    trail = whole_hops(trail, wire::max_stamps - out.size());
    out.insert(out.end(), trail.begin(), trail.end());
    if (stamping == Stamping::passive && !out.empty()) {
        out.front().place.after_gap = true;
    }
}

bool is_outgrown(TrailView sent, TrailView today, Stamping stamping) {
    for (std::size_t index = 0; index < sent.size(); ++index) {
        const Place& place = sent[index].place;
        if (place.same_hop) {
            continue;
        }
        if (!is_matched(first_hop(sent.subspan(index)), today)) {
            return true;
        }
        if (is_linked(sent, index)) {
            const Stamp* link = same_link(sent, index, today);
            if ((link == nullptr || link->place.link_bypassed) != place.link_bypassed) {
                return true;
            }
        }
    }
    const Hop end = last_hop(today);
    return stamping != Stamping::plain && !end.empty() &&
           std::ranges::none_of(end, [&](const Stamp& each) { return holds(sent, each.speaker); });
}

bool stands_behind(TrailView path, TrailView sent) {
    return each_hop_has(sent, [&](const Stamp& told) {
        return std::ranges::any_of(
            path, [&](const Stamp& own) { return same_clock(own, told) && own.tick <= told.tick; });
    });
}

bool same_way(TrailView before, TrailView after) {
    return each_hop_has(before, [&](const Stamp& stamp) { return holds(after, stamp.speaker); });
}

}  // namespace rcn
