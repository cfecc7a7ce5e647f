// SPDX-License-Identifier: GPL-2.0-or-later
// A neighbour sends one message twice. What we pass on must decode, a notice must be passed on at
// most once, and nothing may outlast the hold time.
#include <cstdlib>

#include "core/notices/notifier.h"

using namespace rcn;
using namespace std::chrono_literals;

namespace {

void require(bool condition) {
    if (!condition) {
        std::abort();
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const auto decoded = wire::decode_notice({data, size}, true);
    const Notice* notice = std::get_if<Notice>(&decoded);
    if (notice != nullptr) {
        require(std::get<Notice>(wire::decode_notice(wire::encode(*notice, true), true)) ==
                *notice);
    }

    const Time now{1s};
    Engine engine({{1, 1}, 60s, 100}, Tick{1000}, now);
    const LinkMap links;
    Notifier notifier(engine, links);
    notifier.configure({true, 10, 10, 1s, 8});
    notifier.set_sessions({{{NeighborId{1}, {2, 2}, false, true, true, false, true},
                            {NeighborId{2}, {0, 0}, false, true, true}}},
                          now);

    std::size_t sent = 0;
    for (int copy = 0; copy < 2; ++copy) {
        const auto received = notifier.receive(NeighborId{1}, {data, size}, false, now);
        require(received.fault.has_value() == (notice == nullptr));
        for (const Notifier::Message& message : notifier.run(now)) {
            require(std::holds_alternative<Notice>(wire::decode_notice(message.body, true)));
            ++sent;
        }
    }
    require(sent <= (notice != nullptr && !notice->is_flooded() ? 2 : 1));
    notifier.run(now + 60s);
    require(notifier.state().live == 0);
    return 0;
}
