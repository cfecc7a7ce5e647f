// SPDX-License-Identifier: GPL-2.0-or-later
// Fast reroute at a failure: one message for each group that it hits, before any walk of the table.
#pragma once

#include "core/reroute/reroutes.h"
#include "core/routing/regrouping.h"
#include "core/routing/scouting.h"

namespace rcn {

class Rerouting : Part {
public:
    Rerouting(Shared& shared, Scouting& scouting, Regrouping& regrouping)
        : Part(shared), scouting_(scouting), regrouping_(regrouping) {}

    // Not if graceful restart keeps its routes.
    void session_failed(NeighborId neighbor);
    // How long to leave the processor to others, before a walk that cannot be put off.
    [[nodiscard]] Duration head_start_left() const;
    // Its interface may serve for a sink.
    void session_began();
    void interface_changed(std::uint32_t interface, bool is_up);
    // With the last, the kernel drops the routes of bare groups. See also can_go_bare().
    void ipv4_address_changed(std::uint32_t interface);
    // It resolves to other gateways, or to none.
    void next_hop_changed(const NextHop& hop);
    // One has come or gone.
    void notices_changed();
    // One has gone, and that is to be called again.
    [[nodiscard]] bool owes_recovery() const { return owes_recovery_; }
    void group_answered(GroupId id, bool is_installed);

    // Gives a group its leader's choice. True if the members have changed.
    bool settle(Group& group);
    // A prefix has joined it from another class of its group.
    void class_grew(const Class& grown);

    Reroutes& reroutes() { return reroutes_; }

private:
    // `update` changes a class's ways, and returns true if its choice may have changed.
    template <typename Update>
    void follow(Reroute reroute, Update update);
    void swap(Group& group, Reroute& reroute);
    // True if the kernel has deleted the group with it.
    bool note_lost_interface(Group& group, std::uint32_t interface);
    [[nodiscard]] Standby standby_for(const Class& leader) const;

    Scouting& scouting_;
    Regrouping& regrouping_;
    Reroutes reroutes_;
    bool owes_recovery_ = false;
};

}  // namespace rcn
