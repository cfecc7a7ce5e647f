// SPDX-License-Identifier: GPL-2.0-or-later
// Fast reroute before a failure: keeps each installed prefix in the class of its ways.
#pragma once

#include <variant>

#include "core/routing/describing.h"
#include "core/routing/rerouting.h"

namespace rcn {

class Classifying : Part {
public:
    Classifying(Shared& shared, Rerouting& rerouting, Regrouping& regrouping)
        : Part(shared), rerouting_(rerouting), regrouping_(regrouping) {}

    void configure(const rcn_config& before);
    void terms_changed(const Fib::Terms& terms);
    // It has restarted, and has none of our groups.
    void fib_restarted();

    // The router is stopping BGP. Its routes have gone, or stay for a graceful restart.
    void release_groups();

    struct Placement {
        GroupId group = GroupId::none;  // to have instead of its next hops
        bool can_wait = false;          // it has that group already, and will be installed again
        bool is_bare = false;
    };

    // A route is on its way to the kernel.
    Placement route_installing(DestId dest, std::span<const Weighted> next_hops, Obstacle obstacle);
    void route_removing(DestId dest);
    // Its next hops stay, as far as we know, but its backup or a trail may not.
    void paths_changed(DestId dest);
    // The same, between selections.
    void trail_changed(DestId dest);

    [[nodiscard]] const Classes& classes() const { return shared_.classes; }
    [[nodiscard]] rcn_reroute_state state() const;
    void clear_counters() { shared_.reroute_state = {}; }

private:
    [[nodiscard]] Obstacle obstacle_for(const Prefix& prefix) const;
    // These two are for the ways that were last described.
    std::variant<Class*, Obstacle> class_at_home(bool is_waiting);
    // None if there is no room for it, or no group could hold its next hops.
    Class* class_in(Group& group, bool is_waiting);
    // None if the route is to have these next hops at once.
    Class* class_to_wait_in(const Destination& dest, const Class& old,
                            std::span<const Weighted> next_hops);
    Placement place(const Prefix& prefix, const Class* old, Class& joined);
    void note_reroute(const Prefix& prefix, const Class* old);

    Rerouting& rerouting_;
    Regrouping& regrouping_;
    Describing describing_{shared_};
};

}  // namespace rcn
