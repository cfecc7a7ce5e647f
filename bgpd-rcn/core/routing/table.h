// SPDX-License-Identifier: GPL-2.0-or-later
// A routing table, as the core sees it. bgpd's is frr/routing/table.c, and the simulator's is
// lab/sim/module.cpp. They state facts and carry out orders, and hold no rule.
#pragma once

#include <functional>

#include "core/assertions/assertions.h"
#include "core/history/history.h"
#include "core/routing/kept_trail.h"

namespace rcn {

// The table's own names for its things. Each lasts until the event is over.
enum class DestId : std::uintptr_t { none };      // a prefix
enum class PathId : std::uintptr_t { none };      // one of its paths
enum class SentId : std::uintptr_t { none };      // what some neighbours have, or are due, of it
enum class AudienceId : std::uintptr_t { none };  // neighbours that are all sent the same

struct Destination {
    DestId id;
    Prefix prefix;
};

enum class Flag {
    // The core sets these, and the table only keeps them.
    obsolete,
    infeasible,
    revisit,  // on the best path: neighbours may be owed something, even if it stays the best
    setback,  // on the best path: since the last selection it was lost or got worse, with no equal
    worse,    // on the best path: than what the selection before had
    untold,   // on the best path: a sweep has still to announce it
    // The core sets this, and the table ranks such a path below all others (rule 2).
    last_resort,
    // The table sets these.
    best,
    changed,   // its attributes, since the last selection
    gone,      // withdrawn, though still listed: until the next selection, or for dampening
    dampened,  // gone, and listed for dampening
    stale,     // kept by graceful restart
};

struct Source {
    NeighborId neighbor = NeighborId::none;  // none for a route of our own
    bool is_lost = false;                    // the path is out of the running
    bool is_up = false;                      // the session
    bool has_rcn = false;
};

class Table {
public:
    using Visitor = std::function<bool(DestId)>;
    using MayEndWait = std::function<bool(NeighborId, Duration mrai)>;
    enum class Pacing { fixed_mrai, adaptive_mrai };

    // Prefixes.
    virtual DestId find(const Prefix& prefix) = 0;
    virtual Prefix prefix(DestId dest) = 0;
    // One family, in order, until `visit` returns false. True if it reached the end.
    virtual bool walk(bool ipv6, const std::optional<Prefix>& after, const Visitor& visit) = 0;

    // Their paths. The first is the one after none.
    virtual PathId next_path(DestId dest, PathId after) = 0;
    virtual PathId first_with(DestId dest, Flag flag) = 0;
    virtual bool has(PathId path, Flag flag) = 0;
    virtual void set(PathId path, Flag flag, bool value) = 0;
    virtual KeptTrail* trail(PathId path) = 0;
    virtual void set_trail(PathId path, KeptTrail* trail) = 0;
    virtual Source source(PathId path) = 0;
    // None for a path that is gone, or that no neighbour sent as a plain unicast route.
    virtual std::optional<Assertions::Route> received_route(PathId path) = 0;
    virtual PathSketch sketch(PathId path) = 0;
    // It is preferred to the other, or the two could share a multipath group.
    virtual bool is_as_good(PathId path, PathId other) = 0;

    // What was sent.
    virtual SentId next_sent(DestId dest, SentId after) = 0;
    virtual KeptTrail* trail(SentId sent) = 0;
    virtual void set_trail(SentId sent, KeptTrail* trail) = 0;

    // Selection. `moved` are paths whose rank may have changed, if any, in the table's order.
    virtual void select(DestId dest, PathId moved) = 0;
    virtual void select(DestId dest, std::span<const PathId> moved) = 0;
    virtual std::size_t selections_waiting() = 0;
    // How long until selection begins, if that prefix, or with none any, waits on a timer.
    virtual std::optional<Duration> selection_wait(DestId dest) = 0;
    virtual void set_selection_wait(Duration wait) = 0;

    // Sending. Offers a best path that has not changed again: to the neighbours that have a
    // route or are due one, and perhaps to the others.
    virtual void offer_again(PathId best, bool to_others_too) = 0;
    // Whether announcing a new best path can be left out of its selection, and done by announce().
    virtual bool can_announce_later(DestId dest) = 0;
    virtual void announce(PathId best) = 0;
    virtual bool is_held_by_mrai(AudienceId audience) = 0;
    // Asks for each timer of that kind, and ends those that it may.
    virtual void end_waits(AudienceId audience, Pacing pacing, const MayEndWait& may_end) = 0;

protected:
    ~Table() = default;
};

// For range-based loops over a prefix's paths.
class Paths {
public:
    Paths(Table& table, DestId dest) : table_(table), dest_(dest) {}

    [[nodiscard]] Paths begin() const { return ++Paths{table_, dest_}; }
    static std::default_sentinel_t end() { return {}; }

    PathId operator*() const { return at_; }
    Paths& operator++() {
        at_ = table_.next_path(dest_, at_);
        return *this;
    }
    bool operator==(std::default_sentinel_t /*end*/) const { return at_ == PathId::none; }

private:
    Table& table_;
    DestId dest_;
    PathId at_ = PathId::none;
};

}  // namespace rcn
