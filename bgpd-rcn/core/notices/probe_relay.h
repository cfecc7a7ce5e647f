// SPDX-License-Identifier: GPL-2.0-or-later
// What a speaker does with other speakers' FAIL CHECKs and ROUTER OKs.
#pragma once

#include "core/notices/sessions.h"
#include "core/wire/notice.h"

namespace rcn {

using AddressedNotice = std::pair<NeighborId, Notice>;

// The message to send, and where.
std::optional<AddressedNotice> forward_probe(Notice probe, const Speaker& self, const Session& from,
                                             const Sessions& sessions);

// Silence passes for death, so a probe that went into a session which then fails is answered.
class ProbeRelay {
public:
    static constexpr std::size_t limit = 1024;

    void passed(NeighborId from, NeighborId to, const Notice& probe, const Speaker& self,
                Time expires);
    std::vector<AddressedNotice> session_failed(NeighborId session, Time now);

private:
    struct Passed {
        NeighborId to;
        AddressedNotice answer;
        Time expires;
    };

    counted::Deque<Memory::notices, Passed> passed_;
};

}  // namespace rcn
