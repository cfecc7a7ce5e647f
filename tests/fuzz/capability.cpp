// SPDX-License-Identifier: GPL-2.0-or-later
// Whatever decodes must encode to the same bytes, or switches to the same meaning.
#include <algorithm>
#include <cstdlib>

#include "core/wire/reception.h"
#include "core/wire/switches.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const rcn::ByteView value(data, size);
    const auto decoded = rcn::wire::decode_capability(value);
    const auto* capability = std::get_if<rcn::wire::Capability>(&decoded);
    const bool accepted = rcn::capability_objection(value, {255}, false) == nullptr;
    if (capability == nullptr ? accepted : !std::ranges::equal(encode(*capability), value)) {
        std::abort();
    }
    const auto message = rcn::wire::decode_switches(value);
    if (const auto* switches = std::get_if<0>(&message);
        switches != nullptr && rcn::wire::decode_switches(encode(*switches)) != message) {
        std::abort();
    }
    return 0;
}
