// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/rcn/advertising.h"

#include <algorithm>

namespace rcn {
namespace {

using Action = Advice::Action;
using Copy = Offer::Copy;
using Queued = Offer::Queued;

// Rule 2: never newly advertised, but not taken from a neighbour that forwards on it.
Action for_marked(const Offer& offer) {
    if (offer.held != Copy::same_attributes || offer.queued == Queued::other_attributes ||
        offer.queued == Queued::withdrawal) {
        return Action::withdraw;
    }
    // A neighbour that asked for a replay drops whatever is left out of it (RFC 7313).
    return offer.replaying ? Action::as_plain_bgp : Action::keep;
}

}  // namespace

Advice advise(const Offer& offer, const Flux& flux) {
    if (offer.mark == Offer::Mark::acted_on) {
        return {.action = for_marked(offer)};
    }

    // Duplicate suppression would leave the queued message in place, be it a withdrawal.
    const Action action = offer.queued == Queued::nothing ? Action::as_plain_bgp : Action::send;
    const bool ghost = offer.worse && offer.held == Copy::other_attributes;
    if (offer.held == Copy::none || offer.queued == Queued::withdrawal) {
        return {.action = action,
                .urgent = flux.causes_missing || flux.has_causes,
                .flush_if_held = ghost};
    }

    if (offer.held == Copy::same_attributes) {
        // Rule 5. Marks wait for this refresh, so MRAI must not outlast them.
        const bool urgent = offer.overtaken || (flux.sent_is_obsolete && !flux.trail_is_obsolete);
        if ((urgent || offer.outgrown) && offer.takes_stamps) {
            return {.action = Action::send, .is_refresh = true, .urgent = urgent};
        }
        return {.action = action};
    }

    // Rule 6. This replaces the dead route, so it holds once for each cause.
    return {.action = action,
            .urgent = offer.overtaken || flux.sent_is_obsolete ||
                      (flux.causes_missing && !std::ranges::equal(offer.sent, offer.trail)),
            .flush_if_held = ghost};
}

}  // namespace rcn
