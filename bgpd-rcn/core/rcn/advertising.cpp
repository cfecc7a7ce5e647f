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

Advice advise(const Offer& offer, const Prefix& prefix, const SequenceTable& table,
              bool causes_missing) {
    if (offer.mark == Offer::Mark::acted_on) {
        return {.action = for_marked(offer)};
    }

    // Duplicate suppression would leave the queued message in place, be it a withdrawal.
    const Action action = offer.queued == Queued::nothing ? Action::as_plain_bgp : Action::send;
    const bool ghost = offer.worse && offer.held == Copy::other_attributes;
    if (offer.held == Copy::none || offer.queued == Queued::withdrawal) {
        return {.action = action,
                .urgent = causes_missing || !table.entries(prefix).empty(),
                .flush_if_held = ghost};
    }

    const bool outdated = offer.overtaken || !std::ranges::equal(offer.sent, offer.trail);
    if (offer.held == Copy::same_attributes) {
        // Rule 5. Marks wait for this refresh, so MRAI must not outlast them.
        if (outdated && offer.takes_stamps) {
            return {.action = Action::send, .is_refresh = true, .urgent = true};
        }
        return {.action = action};
    }

    // Rule 6. This replaces the dead route, so it holds once for each cause.
    return {.action = action,
            .urgent = offer.overtaken || (causes_missing && outdated) ||
                      table.condemning(prefix, offer.sent) != nullptr,
            .flush_if_held = ghost};
}

}  // namespace rcn
