// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/notices/probe_relay.h"

namespace rcn {
namespace {

Notice answer_to(Notice probe, bool blocked, bool lost) {
    probe.kind = Notice::Kind::router_ok;
    probe.blocked = blocked;
    probe.lost = lost;
    probe.hops_left = static_cast<std::uint8_t>(probe.route.size());
    return probe;
}

// For a probe whose next link is down. An originator that takes no such word gets silence.
std::optional<Notice> answer_for_dead_link(const Notice& probe, const Speaker& self) {
    const bool is_last = probe.route.back() == self;
    return is_last && !probe.lost ? std::nullopt : std::optional{answer_to(probe, true, is_last)};
}

}  // namespace

std::optional<AddressedNotice> forward_probe(Notice probe, const Speaker& self, const Session& from,
                                             const Sessions& sessions) {
    const bool outbound = probe.kind == Notice::Kind::fail_check;
    if (outbound && probe.subject == self) {
        return AddressedNotice{from.id, answer_to(probe, false, false)};
    }
    const auto place = std::ranges::find(probe.route, self);
    if (place == probe.route.end() || probe.hops_left == 0) {
        return std::nullopt;
    }

    const bool is_last = outbound ? place + 1 == probe.route.end() : place == probe.route.begin();
    const Speaker& end = outbound ? probe.subject : probe.originator;
    const Session* next = sessions.with(is_last ? end : place[outbound ? 1 : -1]);
    if (next != nullptr && next->carries_probes()) {
        --probe.hops_left;
        return AddressedNotice{next->id, probe};
    }
    if (!outbound) {
        return std::nullopt;
    }
    // Our own session, or graceful restart, vouches for the subject.
    const auto answer = next == nullptr ? answer_for_dead_link(probe, self)
                                        : std::optional{answer_to(probe, !is_last, false)};
    return answer ? std::optional{AddressedNotice{from.id, *answer}} : std::nullopt;
}

void ProbeRelay::passed(NeighborId from, NeighborId to, const Notice& probe, const Speaker& self,
                        Time expires) {
    if (probe.kind != Notice::Kind::fail_check) {
        return;
    }
    if (auto answer = answer_for_dead_link(probe, self)) {
        if (passed_.size() == limit) {
            passed_.pop_front();
        }
        passed_.push_back({to, {from, std::move(*answer)}, expires});
    }
}

std::vector<AddressedNotice> ProbeRelay::session_failed(NeighborId session, Time now) {
    std::vector<AddressedNotice> answers;
    std::erase_if(passed_, [&](const Passed& each) {
        if (each.to == session && now < each.expires) {
            answers.push_back(each.answer);
        }
        return each.to == session || now >= each.expires;
    });
    return answers;
}

}  // namespace rcn
