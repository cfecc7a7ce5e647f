// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/reroute/tally.h"

namespace rcn {
namespace {

void count(const Class& each, bool has_notices, rcn_reroute_state& state) {
    const Group& group = *each.group;
    const bool has_one_link = share_an_interface(group.members);
    state.prefixes += each.size;
    if (is_protected(each)) {
        state.protected_prefixes += each.size;
        if (has_one_link && group.standby.kind != Standby::Kind::backup) {
            state.on_one_link += each.size;
        }
    } else {
        state.no_backup += each.size;
        if (has_notices && has_one_link && !group.is_bare &&
            group.standby.kind == Standby::Kind::none) {
            state.slow_to_warn += each.size;
        }
    }
}

}  // namespace

void tally(const Classes& classes, bool has_notices, rcn_reroute_state& state) {
    state.classes = classes.size();
    state.groups = classes.groups().size();
    state.waiting_to_widen = classes.prefixes_waiting();
    for (const auto& [id, group] : classes.groups()) {
        state.groups_rerouted += group.is_rerouted ? 1 : 0;
        for (const Class* each : group.classes) {
            count(*each, has_notices, state);
        }
    }
#define RCN_COUNT_EXCLUDED(field, ...) \
    state.prefixes += state.field = classes.excluded(Obstacle::field);
    RCN_OBSTACLES(RCN_COUNT_EXCLUDED)
}

}  // namespace rcn
