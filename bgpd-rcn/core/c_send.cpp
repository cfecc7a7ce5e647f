// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/c_send.h"

#include <algorithm>
#include <cstring>

#include "core/c_handles.h"

using namespace rcn;

namespace {

static_assert(RCN_COPY_OTHER == static_cast<int>(Offer::Copy::other_attributes));
static_assert(RCN_QUEUED_WITHDRAWAL == static_cast<int>(Offer::Queued::withdrawal));
static_assert(RCN_MARK_ACTED_ON == static_cast<int>(Offer::Mark::acted_on));
static_assert(RCN_WITHDRAW == static_cast<int>(Advice::Action::withdraw));

bool is_overtaken(const rcn_trail* trail) { return trail != nullptr && trail->overtaken; }

const wire::Attribute& describe(rcn_engine* self, const rcn_outgoing* route) {
    const bool same = route->held == RCN_COPY_SAME;
    const bool up_to_date =
        !is_overtaken(route->sent) && std::ranges::equal(view(route->sent), view(route->trail));
    self->engine.describe({.prefix = from_c(&route->prefix),
                           .stamped = route->stamped,
                           .trail = view(route->trail),
                           .same_attributes = same,
                           .repeat = route->held == RCN_COPY_NONE || (same && up_to_date)},
                          self->scratch, self->packet_time);
    return self->scratch;
}

}  // namespace

rcn_advice rcn_advise(rcn_engine* engine, const rcn_prefix* prefix, const rcn_offer* offer,
                      int64_t now) noexcept {
    const Advice advice =
        engine->engine.advise(from_c(prefix),
                              {.trail = view(offer->trail),
                               .held = static_cast<Offer::Copy>(offer->held),
                               .queued = static_cast<Offer::Queued>(offer->queued),
                               .sent = view(offer->sent),
                               .overtaken = is_overtaken(offer->sent),
                               .takes_stamps = offer->takes_stamps,
                               .replaying = offer->replaying,
                               .mark = static_cast<Offer::Mark>(offer->mark),
                               .worse = offer->worse,
                               .only_obsolete = offer->only_obsolete,
                               .sent_stands = offer->sent_stands},
                              at(now));
    return {static_cast<rcn_action>(advice.action), advice.urgent, advice.flush_if_held};
}

bool rcn_withdrawal_is_urgent(const rcn_engine* engine, const rcn_prefix* prefix,
                              const rcn_trail* sent, int64_t now) noexcept {
    return engine->engine.withdrawal_is_urgent(from_c(prefix), view(sent), at(now));
}

bool rcn_may_skip_mrai(rcn_engine* engine, const rcn_prefix* prefix, const rcn_trail* sent,
                       uint64_t neighbor, int64_t mrai, int64_t now) noexcept {
    return engine->engine.may_skip_mrai(from_c(prefix), view(sent), NeighborId{neighbor},
                                        Duration{mrai}, at(now));
}

bool rcn_has_attribute(const uint8_t* attributes, size_t size, uint8_t type) noexcept {
    return wire::find_attribute({attributes, size}, type).has_value();
}

size_t rcn_packet_begin(rcn_engine* engine, const rcn_outgoing* first, size_t room,
                        int64_t now) noexcept {
    engine->packet_time = at(now);
    engine->packer.begin(describe(engine, first), room);
    engine->engine.counters().attributes_shortened += engine->packer.shortened() ? 1 : 0;
    return engine->packer.size();
}

bool rcn_packet_admit(rcn_engine* engine, const rcn_outgoing* next) noexcept {
    return engine->packer.admit(describe(engine, next));
}

void rcn_packet_write(rcn_engine* engine, uint8_t type, uint8_t* out, size_t size) noexcept {
    const Bytes bytes = wire::frame(engine->packer.attribute(), type);
    std::memcpy(out, bytes.data(), std::min(size, bytes.size()));
    ++engine->engine.counters().attributes_built;
}
