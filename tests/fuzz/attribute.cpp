// SPDX-License-Identifier: GPL-2.0-or-later
// Takes an attribute the way that bgpd does, from the wire to the wire: what we then send must
// fit its room and decode, and the table must respect its limit.
#include <cstdint>
#include <cstdlib>
#include <vector>

#include "core/c_api.h"
#include "core/c_receive.h"
#include "core/c_send.h"

namespace {

constexpr std::uint64_t neighbor = 1;
constexpr std::uint32_t limit = 40;

void require(bool condition) {
    if (!condition) {
        std::abort();
    }
}

void relay(rcn_engine* engine, const rcn_outgoing& route, std::size_t room) {
    std::vector<std::uint8_t> out(rcn_packet_begin(engine, &route, room, 0));
    require(out.size() <= room && rcn_packet_admit(engine, &route));
    if (out.empty()) {
        return;
    }
    rcn_packet_write(engine, 255, out.data(), out.size());
    const std::size_t framing = (out[0] & 0x10) != 0 ? 4 : 3;
    rcn_update_reset(engine);
    require(rcn_update_read(engine, neighbor, out[0], &out[framing], out.size() - framing) ==
            nullptr);
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const rcn_settings settings{{0, 0}, 60, limit, false, false};
    rcn_engine* engine = rcn_engine_new(1000, 0, 0);
    rcn_engine_configure(engine, &settings);

    rcn_outgoing route{{false, 8, {10}}, nullptr, nullptr, RCN_COPY_NONE, true};
    rcn_update_read(engine, neighbor, 0x80, data, size);
    rcn_prefix queried{};
    if (rcn_update_take_query(engine, &queried)) {
        require(queried.length <= (queried.ipv6 ? 128 : 32));
        rcn_query_hear(engine, neighbor, false, 0);
    }
    rcn_has_attribute(data, size, 255);
    rcn_update_hear(engine, &route.prefix, neighbor, false, 0);
    rcn_session_started(engine, neighbor, 1);
    rcn_trail* trail = rcn_update_trail(engine, &route.prefix, neighbor);
    route.trail = trail;
    rcn_setback(engine, &route.prefix, rcn_is_obsolete(engine, &route.prefix, trail, nullptr),
                false, 0);
    require(rcn_live_causes(engine) <= limit);
    relay(engine, route, 4000);
    relay(engine, route, size / 2);

    rcn_cause expired{};
    while (rcn_pop_expired(engine, 60'000'000, &expired)) {
    }
    require(rcn_live_causes(engine) == 0);
    rcn_trail_unref(trail);
    rcn_engine_free(engine);
    return 0;
}
