// SPDX-License-Identifier: GPL-2.0-or-later
// From a received UPDATE to causes in the table and trails on paths.
#pragma once

#include "core/routing/queries.h"
#include "core/routing/selecting.h"

namespace rcn {

class Receiving : Part {
public:
    // Only the assertions need this of an update.
    struct Claim {
        PathId replaced = PathId::none;       // the neighbour's path, if the table has one
        std::optional<AsPathView> as_path{};  // none in a withdrawal
    };

    // What an update does to a path's attributes. `worse` need only be told of the best path.
    enum class Change { none, some, worse };

    Receiving(Shared& shared, Journal& journal, Marks& marks, Causes& causes, Queries& queries,
              Notices& notices, Feasibility& feasibility, Selecting& selecting)
        : Part(shared),
          journal_(journal),
          marks_(marks),
          causes_(causes),
          queries_(queries),
          notices_(notices),
          feasibility_(feasibility),
          selecting_(selecting) {}

    // For each UPDATE: it begins, and may bring our attribute, as bytes or decoded.
    void update_begins() { shared_.update = {}; }
    std::optional<wire::Fault> attribute_received(NeighborId from, std::uint8_t flags,
                                                  ByteView value);
    void attribute_received(NeighborId from, const wire::Attribute& attribute);

    // For each of its routes, even one that is withdrawn, looped or filtered, before it is applied.
    void route_received(DestId dest, NeighborId from, const std::optional<Claim>& claim);
    // The trail that it came with. Lasts until the next call, unless it is retained.
    KeptTrail* trail_received(const Prefix& prefix, NeighborId from);

    // Policy has let it in, and the path is about to get its attributes. A new path has them
    // already, and so no change. The table goes on to selection, except for a duplicate.
    void path_accepted(DestId dest, PathId path, NeighborId from, Change change);
    // The same for a route from long ago, after a change of policy.
    void path_reconsidered(DestId dest, PathId path, KeptTrail* trail, Change change);
    void path_removed(DestId dest, PathId path) { marks_.confirm_all(dest, path); }

private:
    void act_on_attribute(NeighborId from, Neighbors::Counter counter);
    void note_change(const Destination& dest, PathId path, Change change);
    void give_trail(const Destination& dest, PathId path, KeptTrail* trail, Change change);

    Journal& journal_;
    Marks& marks_;
    Causes& causes_;
    Queries& queries_;
    Notices& notices_;
    Feasibility& feasibility_;
    Selecting& selecting_;
};

}  // namespace rcn
