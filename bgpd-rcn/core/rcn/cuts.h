// SPDX-License-Identifier: GPL-2.0-or-later
// How the trails of a router's paths make the one that it sends, and when that is out of date.
#pragma once

#include "core/base/trail.h"

namespace rcn {

// What some neighbours are told of a route's trail.
enum class Stamping {
    none,
    plain,    // they lack cuts
    cuts,     // with our own stamp in front
    passive,  // cuts, without us: we leave the next hop as it is, and so carry no traffic
};

// A wider hop is left out. Its speakers would hardly all fail at once, but for a cause beyond them.
inline constexpr std::size_t widest_hop = 8;

// Hop by hop, from the origin's end. What a way has more than the shortest goes into the first hop.
// Consumes the views.
void merge(std::span<TrailView> ways, Trail& merged);
// Flags the links and lone speakers whose failure the backup would survive.
void note_backup(Trail& trail, TrailView backup, const Speaker& self);
// What a neighbour without cuts can be told.
Trail plain_part(TrailView trail);
// Appends what goes on the wire for a route with this trail.
void put_stamps(Trail& out, Stamp ours, TrailView trail, Stamping stamping);

// Rule 5: something could condemn one and spare the other, or a backup has come or gone.
// Or else today's reaches further, which is worth a trail list but no UPDATE.
bool is_outgrown(TrailView sent, TrailView today, Stamping stamping = Stamping::cuts);
// Whatever condemns `sent` condemns this path's trail too.
bool stands_behind(TrailView path, TrailView sent);
// Each hop of the old one is still crossed.
bool same_way(TrailView before, TrailView after);

}  // namespace rcn
