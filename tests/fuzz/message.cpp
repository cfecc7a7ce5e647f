// SPDX-License-Identifier: GPL-2.0-or-later
// An UPDATE is always either routes or a marker, and one that withdraws is never a marker.
#include <cstdlib>

#include "core/wire/message_kind.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using rcn::MessageKind;
    rcn::kind_of({data, size});

    rcn::Bytes update(19 + size, 2);
    std::copy_n(data, size, update.begin() + 19);
    const bool withdraws = size >= 2 && (data[0] != 0 || data[1] != 0);
    const MessageKind kind = rcn::kind_of(update);
    if (kind != MessageKind::routes && (withdraws || kind != MessageKind::marker)) {
        std::abort();
    }
    return 0;
}
