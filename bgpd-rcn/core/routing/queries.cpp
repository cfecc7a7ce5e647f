// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/queries.h"

namespace rcn {

bool Queries::can_ask_about(PathId path) const {
    const Source source = path == PathId::none ? Source{} : table_.source(path);
    return source.has_rcn && source.is_up && lives_on(path);
}

void Queries::send(PathId about, wire::Attribute query) {
    const Source source = table_.source(about);
    query.with_cuts = source.has_cuts;
    for (RelayedCause& each : query.causes) {
        each.cause.run = source.has_cuts ? each.cause.run : Run{};
    }
    host_.send_query(source.neighbor, query);
}

bool Queries::ask_about_marks(DestId dest) {
    bool asked = false;
    for (const PathId path : paths(dest)) {
        if (!table_.has(path, Flag::obsolete) || !can_ask_about(path)) {
            continue;
        }
        if (auto query = engine_.query(table_.prefix(dest), stamps(path), host_.now())) {
            send(path, std::move(*query));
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

// A life that was cut on the way would end a true mark early, and get the asker blamed for it.
std::vector<RelayedCause> Queries::worth_hearing(std::vector<RelayedCause> causes) const {
    const auto half =
        std::chrono::floor<std::chrono::milliseconds>(engine_.settings().hold_time / 2);
    for (RelayedCause& each : causes) {
        each.life = engine_.is_about_us(each.cause) ? std::max(each.life, half) : each.life;
    }
    std::erase_if(causes, [&](const RelayedCause& each) { return each.life < half; });
    return causes;
}

void Queries::received(NeighborId asker, const wire::Attribute& query) {
    const DestId dest = table_.find(*query.queried);
    if (dest == DestId::none) {
        return;
    }
    const PathId best = best_of(dest);
    const bool can_ask = can_ask_about(best);
    if (auto passed = engine_.pass_on(query, can_ask ? stamps(best) : TrailView{},
                                      can_ask ? onward(best) : TrailView{}, asker, host_.now())) {
        send(best, std::move(*passed));
        return;
    }
    const Destination where{dest, *query.queried};
    causes_.hear(where, worth_hearing(query.causes), asker, host_.now(), Causes::Came::with_query);
    if (best != PathId::none && engine_.neighbors()[asker].trust.believed(host_.now()) &&
        condemn(query.causes, query.stamps) && !condemn(query.causes, onward(best)) &&
        !engine_.is_obsolete(where.prefix, onward(best))) {
        answer(dest, best, asker);
    }
}

// The asker's copy may be older than our record, as after a merge of audiences.
void Queries::answer(DestId dest, PathId best, NeighborId asker) {
    for (const SentId sent : sents(dest)) {
        const auto recipients = table_.recipients(sent);
        if (std::ranges::find(recipients, asker, &Recipient::neighbor) != recipients.end()) {
            table_.set_trail(sent, shared_.trails.overtaken());
            marks_.reselect(dest, best);
        }
    }
}

}  // namespace rcn
