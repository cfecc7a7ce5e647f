// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/wire/packer.h"

#include <algorithm>

namespace rcn {

void Packer::begin(const wire::Attribute& first, std::size_t room) {
    shared_ = first;
    room -= std::min(room, wire::largest_framing + wire::attribute_header_size);
    // Causes are the news, so stamps give way first, from the origin's end.
    causes_kept_ = std::min(first.causes.size(), room / wire::cause_size(first.with_cuts));
    room -= causes_kept_ * wire::cause_size(first.with_cuts);
    stamps_kept_ = whole_hops(first.stamps, room / wire::stamp_size(first.with_cuts)).size();
}

bool Packer::admit(const wire::Attribute& next) {
    // A cause is never raised, nor lent to another prefix: that would condemn good routes.
    const auto is_shared = [&](const RelayedCause& relayed) {
        return std::ranges::any_of(shared_.causes,
                                   [&](const auto& own) { return own.cause == relayed.cause; });
    };
    if (!same_speakers(shared_.stamps, next.stamps) ||
        shared_.causes.size() != next.causes.size() ||
        !std::ranges::all_of(next.causes, is_shared)) {
        return false;
    }
    // Raising a stamp, or shortening a life, only loses a shortcut.
    for (std::size_t index = 0; index < next.stamps.size(); ++index) {
        Tick& tick = shared_.stamps[index].tick;
        tick = std::max(tick, next.stamps[index].tick);
    }
    for (RelayedCause& own : shared_.causes) {
        const auto twin = std::ranges::find(next.causes, own.cause, &RelayedCause::cause);
        own.life = std::min(own.life, twin->life);
    }
    shared_.replay = shared_.replay && next.replay;
    return true;
}

std::size_t Packer::size() const {
    return stamps_kept_ + causes_kept_ == 0
               ? 0
               : wire::framed_size(stamps_kept_, causes_kept_, shared_.with_cuts);
}

bool Packer::shortened() const {
    return stamps_kept_ < shared_.stamps.size() || causes_kept_ < shared_.causes.size();
}

wire::Attribute Packer::attribute() const {
    wire::Attribute attribute = shared_;
    attribute.stamps.resize(stamps_kept_);
    attribute.causes.resize(causes_kept_);
    return attribute;
}

}  // namespace rcn
