// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/offering.h"

namespace rcn {

using Action = Advice::Action;

bool Offering::still_stands(DestId dest, TrailView sent) const {
    // NOLINTNEXTLINE(readability-use-anyofallof): Paths is no standard range
    for (const PathId path : paths(dest)) {
        if (!is_lost(path) && stands_behind(stamps(path), sent)) {
            return true;
        }
    }
    return false;
}

Offer Offering::describe(DestId dest, PathId path, const Recipients& to) {
    TrailKeeper& trails = shared_.trails;
    const KeptTrail* sent = to.held == Offer::Copy::none ? nullptr : table_.trail(to.sent);
    Offer offer{.trail = onward(path),
                .held = to.held,
                .queued = to.queued,
                .sent = view(sent),
                .overtaken = sent == trails.overtaken() ||
                             (sent == trails.outgrown() && is_condemned(table_.prefix(dest), sent)),
                .outgrown = sent == trails.outgrown(),
                .takes_stamps = to.stamping != Stamping::none,
                .replaying = to.replaying,
                .worse = !to.by_walk && table_.has(path, Flag::worse)};
    if (!marks_.any_stand() || !marks_.has_any(path)) {
        return offer;
    }
    if (!marks_.acts_on(path) || marks_.withholds(dest, path)) {
        offer.mark = marks_.acts_on(path) ? Offer::Mark::acted_on : Offer::Mark::watched;
        offer.only_obsolete = !table_.has(path, Flag::infeasible);
        offer.sent_stands =
            offer.only_obsolete && trails.is_known(sent) && still_stands(dest, offer.sent);
    }
    return offer;
}

bool Offering::pass_mrai(const Prefix& prefix, TrailView sent, AudienceId audience) {
    const auto may_pass = [&](NeighborId neighbor, Duration mrai) {
        return engine_.may_skip_mrai(prefix, sent, neighbor, mrai, host_.now());
    };
    return table_.let_pass(audience, std::cref(may_pass));
}

Offering::Order Offering::route_offered(DestId dest, PathId path, const Recipients& to) {
    const Prefix prefix = table_.prefix(dest);
    const Offer offer = describe(dest, path, to);
    const Advice advice = engine_.advise(prefix, offer, host_.lately());
    const bool fills_a_hole = to.held == Offer::Copy::none && advice.action != Action::withdraw &&
                              !holes_.is_empty() && holes_.overlaps(prefix, host_.lately());
    const bool passes =
        (advice.urgent || fills_a_hole) && pass_mrai(prefix, offer.sent, to.audience);
    if (advice.flush_if_held && !passes && table_.is_held_by_mrai(to.audience)) {
        note_flushed(prefix);
        return {Action::withdraw, false};
    }
    if (advice.action == Action::as_plain_bgp && to.held == Offer::Copy::same_attributes) {
        const KeptTrail* told = table_.trail(to.sent);
        KeptTrail* today = shared_.trails.to_send(table_.trail(path), to.stamping);
        if (!offer.takes_stamps) {
            table_.set_trail(to.sent, today);  // it needs no message to be up to date
        } else if (today != told && is_outgrown(view(told), view(today), to.stamping)) {
            refreshing_.note_growth(prefix);
        }
    }
    return {advice.action, passes};
}

bool Offering::route_withdrawn(DestId dest, SentId sent, AudienceId audience) {
    const Prefix prefix = table_.prefix(dest);
    const TrailView trail = view(table_.trail(sent));
    // It must not overtake the route that is to take its traffic.
    const bool passes = engine_.withdrawal_is_urgent(prefix, trail, host_.lately()) &&
                        !table_.has_overlap_waiting(sent) && pass_mrai(prefix, trail, audience);
    if (passes) {
        holes_.add(prefix, host_.lately());
    }
    return passes;
}

bool Offering::withdrawn_past_pause(DestId dest, SentId sent) {
    holes_.add(table_.prefix(dest), host_.lately());
    return table_.has_overlap_waiting(sent);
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
           refreshing_.rounds_due() > 0 || table_.selections_waiting() > 0;
}

}  // namespace rcn
