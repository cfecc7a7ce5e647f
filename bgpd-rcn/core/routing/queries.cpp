// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/queries.h"

namespace rcn {

NeighborId Queries::whom_to_ask(PathId path) const {
    const Source source = path == PathId::none ? Source{} : table_.source(path);
    return source.has_rcn && source.is_up && lives_on(path) ? source.neighbor : NeighborId::none;
}

bool Queries::ask_about_marks(DestId dest) {
    bool asked = false;
    for (const PathId path : paths(dest)) {
        const auto to = table_.has(path, Flag::obsolete) ? whom_to_ask(path) : NeighborId::none;
        if (to == NeighborId::none) {
            continue;
        }
        if (const auto query = engine_.query(table_.prefix(dest), stamps(path), host_.now())) {
            host_.send_query(to, *query);
            asked = true;
        }
    }
    return asked;
}

void Queries::take_census() {
    if (marks_.any_stand(Flag::obsolete)) {
        census_.go_on([this](DestId dest) {
            allowance_ -= ask_about_marks(dest) ? 1 : 0;
            return allowance_ > 0;
        });
    } else {
        census_.abandon();
    }
    if (!census_.is_under_way()) {
        engine_.doubts().end_census();
    } else if (allowance_ > 0) {
        host_.wake_soon(Timer::census);
    }
    wake_at(Timer::doubts, engine_.doubts().next_due());
}

void Queries::review_doubts() {
    Doubts& doubts = engine_.doubts();
    const Time now = host_.now();
    while (const auto prefix = doubts.pop_due(now)) {
        if (const DestId dest = table_.find(*prefix); dest != DestId::none) {
            ask_about_marks(dest);
        }
    }
    if (const auto allowed = doubts.begin_round(marks_.counts(Flag::obsolete).cleared, now);
        allowed > 0) {
        allowance_ = allowed;
        if (!census_.is_under_way()) {
            census_.begin();
        }
        host_.wake_soon(Timer::census);
    }
    wake_at(Timer::doubts, doubts.next_due());
}

void Queries::received(NeighborId asker, const wire::Attribute& query) {
    const DestId dest = table_.find(*query.queried);
    if (dest == DestId::none) {
        return;
    }
    const PathId best = best_of(dest);
    const NeighborId upstream = whom_to_ask(best);
    const TrailView way = upstream == NeighborId::none ? TrailView{} : stamps(best);
    if (const auto onward = engine_.pass_on(query, way, asker, host_.now())) {
        host_.send_query(upstream, *onward);
    } else {
        causes_.hear({dest, *query.queried}, query.causes, asker, host_.now());
    }
}

}  // namespace rcn
