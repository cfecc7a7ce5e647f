// SPDX-License-Identifier: GPL-2.0-or-later
// Takes an attribute from the wire to the wire: what we then send must fit its room and decode,
// the table must respect its limit, and a merged trail must outlive each of its ways.
#include <cstdlib>

#include "core/rcn/engine.h"
#include "core/wire/packer.h"
#include "core/wire/reception.h"

using namespace rcn;

namespace {

constexpr NeighborId neighbor{1};
constexpr std::size_t limit = 40;
constexpr Duration hold_time = std::chrono::minutes{1};
constexpr Time now{};

void require(bool condition) {
    if (!condition) {
        std::abort();
    }
}

void relay(const wire::Attribute& attribute, std::size_t room) {
    Packer packer;
    packer.begin(attribute, room);
    require(packer.size() <= room && packer.admit(attribute));
    if (packer.size() == 0) {
        return;
    }
    const Bytes out = wire::frame(packer.attribute(), 255);
    const std::size_t framing = (out[0] & wire::flag_extended_length) != 0 ? 4 : 3;
    require(out.size() == packer.size());
    require(!UpdateReader{}.read(out[0], ByteView{out}.subspan(framing), true));
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const Prefix prefix{false, {10}, 8};
    Engine engine({{}, hold_time, limit}, Tick{1000}, now);
    UpdateReader reader;
    reader.read(wire::flag_optional, {data, size}, true);
    if (const auto query = reader.take_query()) {
        require(query->queried->length <= (query->queried->ipv6 ? 128 : 32));
        engine.hear(*query->queried, query->causes, neighbor, false, now);
    }
    wire::find_attribute({data, size}, 255);

    const wire::Attribute& received = reader.attribute();
    engine.hear(prefix, received.causes, neighbor, false, now);
    engine.neighbors()[neighbor].session_start = now + Duration{1};
    const Trail trail =
        engine.corrected(prefix, received.stamps, neighbor).value_or(received.stamps);
    if (!engine.is_obsolete(prefix, trail)) {
        engine.name_ourselves(prefix, now);
    }
    require(engine.table().size() <= limit);

    // Its two halves stand for two ties, and then one for a backup.
    const TrailView near = whole_hops(trail, trail.size() / 2);
    const TrailView far = TrailView{trail}.subspan(near.size());
    std::array ways{near, far};
    Trail merged;
    merge(ways, merged);
    require(!engine.is_obsolete(prefix, merged) ||
            (engine.is_obsolete(prefix, near) && engine.is_obsolete(prefix, far)));
    note_backup(merged, far, Speaker{65001, 1});
    is_outgrown(trail, merged);
    const Trail plain = plain_part(trail);

    for (const auto& [stamping, stamps] : {std::pair<Stamping, TrailView>{Stamping::plain, plain},
                                           {Stamping::cuts, merged},
                                           {Stamping::passive, trail}}) {
        wire::Attribute onward;
        engine.describe({prefix, stamping, stamps, false, true, stamping != Stamping::plain},
                        onward, now);
        relay(onward, 4000);
        relay(onward, size / 2);
    }

    while (engine.pop_expired(now + hold_time)) {
    }
    require(engine.table().size() == 0);
    return 0;
}
