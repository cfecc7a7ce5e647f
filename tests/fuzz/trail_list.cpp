// SPDX-License-Identifier: GPL-2.0-or-later
// A trail list that decodes must come out the same when it is sent again.
#include "core/wire/trail_list.h"

#include <cstdlib>

using namespace rcn;

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const auto decoded = wire::decode_trail_list({data, size});
    if (const auto* groups = std::get_if<0>(&decoded)) {
        const std::vector<Bytes> again = wire::encode(*groups, UINT16_MAX);
        if (!wire::is_trail_list({data, size}) || again.size() != 1 || again[0].size() != size ||
            wire::decode_trail_list(again[0]) != decoded) {
            std::abort();
        }
    }
    return 0;
}
