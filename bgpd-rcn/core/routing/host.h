// SPDX-License-Identifier: GPL-2.0-or-later
// All else that the core needs of its router: time, sessions, and somebody to tell.
#pragma once

#include "core/notices/sessions.h"
#include "core/routing/table.h"
#include "core/wire/wire.h"

namespace rcn {

enum class Timer {
    causes,
    doubts,
    census,
    notices,
    sweep,
    statements,
    review,
    ghosts,
    refreshes,
    regrouping
};
inline constexpr std::size_t timer_count = static_cast<std::size_t>(Timer::regrouping) + 1;

enum class Report {
    history_changed,
    new_cause,        // from the neighbour; the history has changed too
    named_ourselves,  // because of the neighbour's path; likewise
    // Warnings.
    falsely_named,  // by the neighbour
    distrusted,     // the neighbour, from now on
    falsely_announced_dead,
};

class Host {
public:
    virtual Time now() = 0;
    // Up to a few milliseconds old, and far cheaper: for what is done once for each prefix.
    virtual Time lately() = 0;

    // Each leads to Reactor::timer(). A running timer is only ever brought forward.
    virtual void wake_at(Timer timer, Time due) = 0;
    // After the work that is waiting already.
    virtual void wake_soon(Timer timer) = 0;
    // The timer's turn has lasted long enough.
    virtual bool should_yield() = 0;

    // None if they do not matter, as while the router is shutting down.
    virtual std::optional<std::vector<Session>> notice_sessions() = 0;
    virtual std::vector<Assertions::Session> assertion_sessions() = 0;
    // Each goes ahead of any routes that wait, and may be dropped if the session is congested.
    virtual void send_query(NeighborId to, const wire::Attribute& query) = 0;
    // A notice or a trail list.
    virtual void send_message(NeighborId to, ByteView body) = 0;

    virtual void report(Report report, NeighborId neighbor, DestId dest) = 0;

protected:
    ~Host() = default;
};

}  // namespace rcn
