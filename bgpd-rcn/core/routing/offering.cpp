// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/offering.h"

namespace rcn {

using Action = Advice::Action;
using Pacing = Table::Pacing;

bool Offering::still_stands(DestId dest, const KeptTrail* sent) const {
    // NOLINTNEXTLINE(readability-use-anyofallof): Paths is no standard range
    for (const PathId path : paths(dest)) {
        if (table_.trail(path) == sent && !is_lost(path)) {
            return true;
        }
    }
    return false;
}

Offer Offering::describe(DestId dest, PathId path, const Recipients& to) const {
    const KeptTrail* sent = to.held == Offer::Copy::none ? nullptr : table_.trail(to.sent);
    Offer offer{.trail = stamps(path),
                .held = to.held,
                .queued = to.queued,
                .sent = view(sent),
                .overtaken = sent == shared_.trails.overtaken(),
                .takes_stamps = to.take_stamps,
                .replaying = to.replaying,
                .worse = !to.by_walk && table_.has(path, Flag::worse)};
    if (marks_.any_stand() && marks_.has_any(path)) {
        offer.mark =
            table_.has(path, Flag::last_resort) ? Offer::Mark::acted_on : Offer::Mark::watched;
        offer.only_obsolete = !table_.has(path, Flag::infeasible);
        offer.sent_stands = offer.only_obsolete && sent != nullptr && still_stands(dest, sent);
    }
    return offer;
}

void Offering::skip_mrai(const Prefix& prefix, TrailView sent, AudienceId audience, Pacing pacing) {
    const auto may_end = [&](NeighborId neighbor, Duration mrai) {
        return engine_.may_skip_mrai(prefix, sent, neighbor, mrai, host_.now());
    };
    table_.end_waits(audience, pacing, std::cref(may_end));
}

Action Offering::route_offered(DestId dest, PathId path, const Recipients& to) {
    const Prefix prefix = table_.prefix(dest);
    const Offer offer = describe(dest, path, to);
    const Advice advice = engine_.advise(prefix, offer, host_.lately());
    if (advice.urgent) {
        skip_mrai(prefix, offer.sent, to.audience, Pacing::fixed_mrai);
        skip_mrai(prefix, offer.sent, to.audience, Pacing::adaptive_mrai);
    }
    if (advice.flush_if_held && table_.is_held_by_mrai(to.audience)) {
        note_flushed(prefix);
        return Action::withdraw;
    }
    // A neighbour without stamps needs no UPDATE to be up to date with the trail.
    if (advice.action == Action::as_plain_bgp && to.held == Offer::Copy::same_attributes &&
        !to.take_stamps) {
        table_.set_trail(to.sent, table_.trail(path));
    }
    return advice.action;
}

// Adaptive MRAI holds no withdrawal.
void Offering::route_withdrawn(DestId dest, SentId sent, AudienceId audience) {
    const Prefix prefix = table_.prefix(dest);
    const TrailView trail = view(table_.trail(sent));
    if (engine_.withdrawal_is_urgent(prefix, trail, host_.lately())) {
        skip_mrai(prefix, trail, audience, Pacing::fixed_mrai);
    }
}

void Offering::note_flushed(const Prefix& prefix) {
    ++ghosts_flushed_;
    // The audiences come one after another.
    if (flushed_.empty() || flushed_.back() != prefix) {
        flushed_.push_back(prefix);
    }
    host_.wake_at(Timer::ghosts, host_.now());
}

// The wait before selection lets the withdrawal out. If not, the route replaces it.
void Offering::offer_flushed_again() {
    for (const Prefix& prefix : std::exchange(flushed_, {})) {
        const DestId dest = table_.find(prefix);
        if (const auto best = dest == DestId::none ? PathId::none : best_of(dest);
            best != PathId::none) {
            marks_.reselect(dest, best);
        }
    }
}

bool Offering::audiences_may_differ() const {
    return marks_.any_stand() || !flushed_.empty() || shared_.is_sweeping ||
           table_.selections_waiting() > 0;
}

}  // namespace rcn
