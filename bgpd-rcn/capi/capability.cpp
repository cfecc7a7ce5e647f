// SPDX-License-Identifier: GPL-2.0-or-later
#include "capi/capability.h"

#include <algorithm>

#include "capi/handles.h"
#include "core/wire/switches.h"

using namespace rcn;

size_t rcn_capability_write(const rcn_core* core, rcn_features features, uint8_t* value) noexcept {
    const auto bits = static_cast<std::uint16_t>(
        (features.notices ? wire::feature_notices : 0) | (features.cuts ? wire::feature_cuts : 0) |
        (features.discards_loops ? wire::feature_discards_loops : 0) |
        (features.switches ? wire::feature_switches : 0));
    const Bytes bytes = wire::encode(wire::Capability{core->bgpd.attribute_type, bits});
    std::ranges::copy(bytes, value);
    return bytes.size();
}

const char* rcn_capability_read(rcn_core* core, uint64_t neighbor, rcn_bytes value,
                                bool already_have) noexcept {
    const char* objection =
        capability_objection({value.data, value.size}, {core->bgpd.attribute_type}, already_have);
    if (objection != nullptr) {
        core->reactor.engine().neighbors().meet_and_count(
            NeighborId{neighbor}, &rcn_neighbor_counters::capabilities_discarded);
    }
    return objection;
}

rcn_features rcn_capability_features(rcn_bytes value) noexcept {
    const auto decoded = wire::decode_capability({value.data, value.size});
    const auto* capability = std::get_if<wire::Capability>(&decoded);
    const std::uint16_t bits = capability == nullptr ? 0 : capability->features;
    return {(bits & wire::feature_notices) != 0, (bits & wire::feature_cuts) != 0,
            (bits & wire::feature_discards_loops) != 0, (bits & wire::feature_switches) != 0};
}

bool rcn_capability_needs_open(rcn_bytes value) noexcept {
    const auto decoded = wire::decode_capability({value.data, value.size});
    const auto* capability = std::get_if<wire::Capability>(&decoded);
    return capability != nullptr && (capability->features & wire::feature_switches) == 0;
}

bool rcn_is_switches(rcn_bytes body) noexcept { return wire::is_switches({body.data, body.size}); }

size_t rcn_switches_write(rcn_switches switches, uint8_t* body) noexcept {
    const Bytes bytes = wire::encode(wire::Switches{switches.rcn, switches.notices});
    std::ranges::copy(bytes, body);
    return bytes.size();
}

const char* rcn_switches_read(rcn_core* core, rcn_bytes body, rcn_switches* switches) noexcept {
    const auto decoded = wire::decode_switches({body.data, body.size});
    if (const auto* theirs = std::get_if<wire::Switches>(&decoded)) {
        *switches = {theirs->rcn, theirs->notices};
        return nullptr;
    }
    ++core->reactor.notices.notifier().counters().messages_discarded;
    return wire::describe(*std::get_if<wire::Fault>(&decoded));
}

bool rcn_may_complain(rcn_core* core, uint64_t neighbor) noexcept {
    return core->reactor.engine().neighbors()[NeighborId{neighbor}].may_complain(core->bgpd.now());
}
