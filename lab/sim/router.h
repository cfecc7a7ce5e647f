// SPDX-License-Identifier: GPL-2.0-or-later
// One bgpd: its parts, and the order in which they get their turns.
#pragma once

#include "sim/inbox.h"
#include "sim/module.h"

namespace rcn::sim {

class Router {
public:
    Router(World& world, RouterId self, std::span<const Peering> peerings);

    void originate(PrefixId prefix, bool on);
    // They have gone up or down.
    void sessions_changed(std::span<const SessionId> sessions);
    // Graceful restart: we have just begun one; a neighbour has finished its.
    void defer_selection(Duration wait) { rib_.deferred_until = world_.now + wait; }
    void drop_stale_paths(SessionId session);
    // The IGP's costs have changed, or our outbound policy has.
    void select_all();
    void advertise_all();
    void receive(Message message);
    // Does all that is due.
    void run();
    [[nodiscard]] std::optional<Time> next_due() const;

    [[nodiscard]] std::span<const Rib::Destination> table() const { return rib_.table(); }
    [[nodiscard]] const Kernel& kernel() const { return rib_.kernel; }
    [[nodiscard]] std::uint64_t marks_expired() { return module_ ? module_->marks_expired() : 0; }

private:
    void apply_finished();
    void observe_load();
    [[nodiscard]] Due next_selection() const;
    // A timer of the core's, or the selection.
    [[nodiscard]] Due next_turn() const;
    // False if none is due.
    bool take_next_turn();

    World& world_;
    RouterId self_;
    std::span<const Peering> peerings_;
    Inbox inbox_;
    Rib rib_;
    Outbox outbox_;
    std::unique_ptr<Module> module_;  // none in a stock router
    std::optional<Time> observe_at_;
};

}  // namespace rcn::sim
