// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/router.h"

namespace rcn::sim {

Router::Router(World& world, RouterId self, std::span<const Peering> peerings)
    : world_(world),
      self_(self),
      peerings_(peerings),
      inbox_(world, batching_settings(config_of(world.scenario, self))),
      rib_(world, self, peerings),
      outbox_(world, self, peerings, rib_) {
    if (world.scenario.routers[self].uses != Mechanisms{}) {
        module_ = std::make_unique<Module>(world, self, peerings, rib_, outbox_);
    }
}

void Router::originate(PrefixId prefix, bool on) {
    if (on) {
        rib_.originate(prefix);
    } else {
        rib_.remove({prefix, rib_.own()});
    }
}

void Router::sessions_changed(std::span<const SessionId> sessions) {
    for (const SessionId session : sessions) {
        const Peering& peering = peerings_[session];
        if (rib_.kernel.zebra && !peering.up && !peering.is_routed) {
            rib_.kernel.zebra->link_down(peering.hop());
        }
    }
    if (module_) {
        module_->sessions_changed(sessions);
    }
    for (const SessionId session : sessions) {
        inbox_.drop(session);
        outbox_.forget(session);
        for (PrefixId prefix = 0; prefix < table().size(); ++prefix) {
            if (peerings_[session].up) {
                outbox_.replay({prefix, session});
                continue;
            }
            if (peerings_[session].held) {
                rib_[{prefix, session}].set(Flag::stale, rib_[{prefix, session}].stands());
                continue;
            }
            rib_.remove({prefix, session});
            if (table()[prefix].best == session && !rib_.is_rerouted(prefix)) {
                world_.forwards(self_, prefix, std::nullopt, {});
            }
        }
    }
}

void Router::drop_stale_paths(SessionId session) {
    for (PrefixId prefix = 0; prefix < table().size(); ++prefix) {
        if (rib_[{prefix, session}].has(Flag::stale)) {
            rib_.remove({prefix, session});
        }
    }
}

void Router::select_all() {
    for (PrefixId prefix = 0; prefix < table().size(); ++prefix) {
        rib_.schedule(prefix, std::nullopt);
    }
}

void Router::advertise_all() {
    for (PrefixId prefix = 0; prefix < table().size(); ++prefix) {
        for (SessionId session = 0; session < rib_.own(); ++session) {
            outbox_.replay({prefix, session});
        }
    }
}

void Router::receive(Message message) {
    inbox_.add(std::move(message));
    if (world_.scenario.routers[self_].uses.dynamic_mrai && !observe_at_) {
        observe_at_ = world_.now;
    }
}

void Router::run() {
    if (rib_.kernel.zebra) {
        rib_.kernel.zebra->run();
    }
    apply_finished();
    observe_load();
    while (rib_.install_waiting() || take_next_turn()) {
    }
    outbox_.flush();
}

void Router::apply_finished() {
    Due& selection = rib_.selection_due;
    const bool was_pending = selection.is_set();
    const std::vector<Message> finished = inbox_.take_finished();
    for (const Message& message : finished) {
        rib_.apply(message);
    }
    if (selection.is_set() && !finished.empty()) {
        selection = std::max(selection, world_.due_in(inbox_.selection_delay(was_pending)));
    }
}

void Router::observe_load() {
    if (!observe_at_ || *observe_at_ > world_.now) {
        return;
    }
    AdaptiveMrai& mrai = *module_->adaptive_mrai();
    if (mrai.observe(inbox_.backlog(), world_.now)) {
        outbox_.end_pauses();
    }
    observe_at_ = mrai.is_at_rest() && !inbox_.next_due()
                      ? std::nullopt
                      : std::optional{world_.now + AdaptiveMrai::observation_interval};
}

Due Router::next_selection() const {
    return {std::max(rib_.selection_due.time, rib_.selecting_until), rib_.selection_due.turn};
}

Due Router::next_turn() const {
    return module_ ? std::min(module_->next_due(), next_selection()) : next_selection();
}

bool Router::take_next_turn() {
    const Due next = next_turn();
    if (next.time > world_.now) {
        return false;
    }
    if (next != next_selection()) {
        module_->ring_next_timer();
        return true;
    }
    for (const PrefixId prefix : rib_.take_scheduled()) {
        if (rib_.select(prefix)) {
            outbox_.advertise(prefix);
        }
    }
    return true;
}

std::optional<Time> Router::next_due() const {
    const Due turn = next_turn();
    return earliest({inbox_.next_due(), outbox_.next_due(), observe_at_,
                     rib_.kernel.zebra ? rib_.kernel.zebra->next_due() : std::nullopt,
                     turn.is_set() ? std::optional{turn.time} : std::nullopt});
}

}  // namespace rcn::sim
