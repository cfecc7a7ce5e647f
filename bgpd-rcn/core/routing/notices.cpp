// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/notices.h"

namespace rcn {

void Notices::configure() {
    const auto& given = config_.notices;
    notifier_.configure({config_.has_notices, given.rate, given.limit,
                         std::chrono::milliseconds{given.probe_timeout}, given.hop_limit,
                         config_.fast_reroute.enabled});
}

void Notices::follow_sessions() {
    if (const auto sessions = host_.notice_sessions()) {
        shared_.trails.drop_unused();
        notifier_.set_sessions(*sessions, host_.now());
        host_.wake_soon(Timer::notices);
    }
}

std::optional<wire::Fault> Notices::received(NeighborId from, ByteView body) {
    const auto [fault, network] =
        notifier_.receive(from, body, marks_.any_stand(Flag::obsolete), host_.now());
    reroute_if_changed();
    if (network) {
        const RelayedCause cause{network->cause(), network->life};
        for (const Prefix& prefix : network->prefixes) {
            if (const DestId dest = table_.find(prefix); dest != DestId::none) {
                causes_.hear({dest, prefix}, {&cause, 1}, from, host_.now(),
                             Causes::Came::with_notice);
            }
        }
    }
    host_.wake_soon(Timer::notices);
    return fault;
}

void Notices::stamps_received(TrailView stamps) {
    if (notifier_.stamps_received(stamps)) {
        host_.wake_soon(Timer::notices);
    }
}

void Notices::overtake_what_crossed_dead_link(DestId dest) {
    if (engine_.notices().is_empty()) {
        return;
    }
    for (const SentId sent : sents(dest)) {
        const TrailView trail = view(table_.trail(sent));
        if (!trail.empty() && is_linked(trail, 0) && !trail.front().place.link_bypassed &&
            engine_.notices().link(engine_.settings().self, trail.front().speaker) != nullptr) {
            table_.set_trail(sent, shared_.trails.overtaken());
        }
    }
}

void Notices::reroute_if_changed() {
    if (notifier_.chores().check_paths || notifier_.chores().lapsed || rerouting_.owes_recovery()) {
        rerouting_.notices_changed();
    }
}

void Notices::run() {
    shared_.trails.drop_unused();
    for (const auto& [to, body] : notifier_.run(host_.now())) {
        host_.send_message(to, body);
    }
    reroute_if_changed();
    sweep_.ask(notifier_.take_chores());
    if (config_.has_notices) {
        host_.report(Report::history_changed, NeighborId::none, DestId::none);
    }
    wake_at(Timer::notices, notifier_.next_due());
}

std::optional<Notifier::SpecialNeighbor> Notices::special(NeighborId neighbor) {
    shared_.trails.drop_unused();
    return notifier_.special(neighbor);
}

rcn_notice_state Notices::state() const {
    rcn_notice_state state = notifier_.state();
    state.walks_running = shared_.is_sweeping ? 1 : 0;
    state.walks = sweep_.finished();
    return state;
}

}  // namespace rcn
