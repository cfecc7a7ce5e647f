// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/notices/sessions.h"

#include <algorithm>

namespace rcn {

std::vector<Sessions::Known> Sessions::replace(std::span<const Session> current) {
    auto before = std::move(known_);
    known_.clear();
    for (const Session& session : current) {
        const auto old = before.extract(session.id);
        if (old.empty() || (old.mapped().held && !session.held)) {
            known_[session.id] = {session};
            continue;
        }
        Known& kept = known_[session.id] = old.mapped();
        static_cast<Session&>(kept) = session;
        kept.speaker = old.mapped().speaker;  // which `saw` may have corrected
    }

    std::vector<Known> ended;
    for (const auto& [id, session] : before) {
        if (!session.held) {
            ended.push_back(session);
        }
    }
    return ended;
}

void Sessions::saw(NeighborId id, const Stamp& stamp, bool is_accepted) {
    Known* session = find(id);
    if (session != nullptr && stamp.speaker.router_id == session->speaker.router_id &&
        stamp.tick != unclocked && !stamp.place.after_gap) {
        session->speaker = stamp.speaker;
        session->gave_a_route |= is_accepted;
        if (!session->highest_stamp || session->highest_stamp->tick < stamp.tick) {
            session->highest_stamp = stamp;
        }
    }
}

Sessions::Known* Sessions::find(NeighborId id) {
    const auto place = known_.find(id);
    return place == known_.end() ? nullptr : &place->second;
}

const Sessions::Known* Sessions::with(const Speaker& speaker) const {
    const Known* found = nullptr;
    for (const auto& [id, session] : known_) {
        if (session.speaker.router_id == speaker.router_id &&
            (found == nullptr || !found->carries_probes())) {
            found = &session;
        }
    }
    return found;
}

bool Sessions::all_go_to_one_router() const {
    return std::ranges::all_of(known_, [&](const auto& each) {
        return each.second.speaker.router_id == known_.begin()->second.speaker.router_id;
    });
}

bool Sessions::any_is_graceful() const {
    return std::ranges::any_of(known_, [](const auto& each) { return each.second.graceful; });
}

std::set<Speaker> Sessions::speakers_with_notices() const {
    std::set<Speaker> speakers;
    for (const auto& [id, session] : known_) {
        if (session.carries_notices()) {
            speakers.insert(session.speaker);
        }
    }
    return speakers;
}

}  // namespace rcn
