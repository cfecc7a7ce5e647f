// SPDX-License-Identifier: GPL-2.0-or-later
// One speaker's whole core. Its router tells it of events, and it answers by acting on the
// router's Table and Host. docs/architecture.md follows a failure through them.
//
//   an UPDATE comes, a path is accepted or removed     receiving
//   a selection is queued, starts, is done             selecting
//   a route is offered or withdrawn                    offering
//   an UPDATE is built                                 sending
//   a trail list comes                                 receiving
//   a notice comes                                     notices
//   a route goes to the kernel                         classifying
//   a link or a next hop fails                         rerouting
//   sessions, timers and the operator                  the methods below
#pragma once

#include "core/routing/offering.h"
#include "core/routing/receiving.h"
#include "core/routing/selecting.h"
#include "core/routing/sending.h"

namespace rcn {

class Reactor {
public:
    struct Birth {
        Tick clock{};  // above any tick of an earlier run
        std::uint64_t hash_seed = 0;
        Run run = 0;
        bool may_use_notices = true;  // if never, the map of links need not be kept
    };

    Reactor(Table& table, Host& host, Fib& fib, const Birth& birth);
    Reactor(const Reactor&) = delete;
    Reactor& operator=(const Reactor&) = delete;

    void configure(const Speaker& self, const rcn_config& config);
    void timer(Timer timer);

    // Some have begun, namely these, or ended.
    void sessions_changed(std::span<const NeighborId> begun);
    // It is about to end, however that is.
    void session_ending(NeighborId neighbor, Ending how) {
        notices.notifier().session_ending(neighbor, how);
    }
    // It is about to end, and its routes with it. The host no longer lists it. See Rerouting.
    void session_failed(NeighborId neighbor);
    // Any other change of state or configuration. It costs more if it `concerns_notices`.
    void neighbors_changed(bool concerns_notices);
    void neighbor_deleted(NeighborId neighbor) { engine().neighbors().forget(neighbor); }

    // Forgets every cause, notice and statement, and so frees every path.
    void clear_marks();
    void clear_counters();

    Engine& engine() { return shared_.engine; }
    [[nodiscard]] const rcn_config& config() const { return shared_.config; }
    // That which is being applied. Batching goes back to an earlier one.
    UpdateReader& update() { return shared_.update; }
    [[nodiscard]] rcn_mark_state mark_state() const;

private:
    void check_marked_paths();

    // Each uses only those above it.
    Shared shared_;
    Journal journal_{shared_};
    Marks marks_{shared_, journal_};
    Ways ways_{shared_};
    Refreshing refreshing_{shared_, marks_};
    Causes causes_{shared_, journal_, marks_, ways_, refreshing_};
    Queries queries_{shared_, marks_, causes_};
    Scouting scouting_{shared_, ways_};
    Sweep sweep_{shared_, marks_, refreshing_, causes_, scouting_};
    Naming naming_{shared_, journal_, ways_, refreshing_, causes_};
    Regrouping regrouping_{shared_};

public:
    Rerouting rerouting{shared_, scouting_, regrouping_};
    Classifying classifying{shared_, rerouting, regrouping_};
    Notices notices{shared_, marks_, causes_, sweep_, rerouting};
    Feasibility feasibility{shared_, journal_, marks_};
    Selecting selecting{shared_,   journal_, marks_,  ways_,   refreshing_, causes_,
                        scouting_, sweep_,   naming_, notices, feasibility, classifying};
    Receiving receiving{shared_,  journal_, marks_,  ways_,       refreshing_, causes_,
                        queries_, naming_,  notices, feasibility, classifying};
    Offering offering{shared_, marks_, refreshing_};
    Sending sending{shared_};
};

}  // namespace rcn
