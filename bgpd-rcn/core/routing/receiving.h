// SPDX-License-Identifier: GPL-2.0-or-later
// From a received UPDATE to causes in the table and trails on paths.
#pragma once

#include "core/routing/classifying.h"
#include "core/routing/feasibility.h"
#include "core/routing/naming.h"
#include "core/routing/notices.h"
#include "core/routing/queries.h"

namespace rcn {

class Receiving : Part {
public:
    // Only the assertions need this of an update.
    struct Claim {
        PathId replaced = PathId::none;       // the neighbour's path, if the table has one
        std::optional<AsPathView> as_path{};  // none in a withdrawal
    };

    // What an update does to a path's attributes. `worse` need only be told of the best path.
    struct Change {
        enum class Kind { none, some, worse };

        Kind kind = Kind::none;
        AsPathView as_path{};  // the new one, if it is worse
    };

    Receiving(Shared& shared, Journal& journal, Marks& marks, Ways& ways, Refreshing& refreshing,
              Causes& causes, Queries& queries, Naming& naming, Notices& notices,
              Feasibility& feasibility, Classifying& classifying)
        : Part(shared),
          journal_(journal),
          marks_(marks),
          ways_(ways),
          refreshing_(refreshing),
          causes_(causes),
          queries_(queries),
          naming_(naming),
          notices_(notices),
          feasibility_(feasibility),
          classifying_(classifying) {}

    // For each UPDATE: it begins, and may bring our attribute, as bytes or decoded.
    void update_begins() { shared_.update = {}; }
    std::optional<wire::Fault> attribute_received(NeighborId from, std::uint8_t flags,
                                                  ByteView value, bool has_cuts);
    void attribute_received(NeighborId from, const wire::Attribute& attribute);

    // For each of its routes, even one that is withdrawn, looped or filtered, before it is applied.
    void route_received(DestId dest, NeighborId from, const std::optional<Claim>& claim);
    // The trail that it came with. Lasts until the next call, unless it is retained.
    KeptTrail* trail_received(const Prefix& prefix, NeighborId from);

    // Policy has let it in, and the path is about to get its attributes. A new path has them
    // already, and so no change. The table goes on to selection, except for a duplicate.
    void path_accepted(DestId dest, PathId path, NeighborId from, const Change& change);
    // The same for a route from long ago, after a change of policy.
    void path_reconsidered(DestId dest, PathId path, KeptTrail* trail, const Change& change);
    void path_removed(DestId dest, PathId path) { marks_.confirm_all(dest, path); }

    std::optional<wire::Fault> trail_list_received(NeighborId from, ByteView body);

private:
    void act_on_attribute(NeighborId from, Neighbors::Counter counter);
    KeptTrail* keep_received(const Prefix& prefix, NeighborId from, TrailView stamps);
    void note_change(const Destination& dest, PathId path, KeptTrail* trail, const Change& change);
    // For a route whose attributes stay. Unless `is_news`, its ticks may have risen for no reason.
    void renew_trail(const Destination& dest, PathId path, KeptTrail* trail, bool is_news);
    void take_listed_trail(const Destination& dest, NeighborId from, const TrailRef& trail);
    void pass_news_on(DestId dest, PathId best, TrailView replaced);

    Journal& journal_;
    Marks& marks_;
    Ways& ways_;
    Refreshing& refreshing_;
    Causes& causes_;
    Queries& queries_;
    Naming& naming_;
    Notices& notices_;
    Feasibility& feasibility_;
    Classifying& classifying_;
};

}  // namespace rcn
