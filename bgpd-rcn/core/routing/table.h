// SPDX-License-Identifier: GPL-2.0-or-later
// A routing table, as the core sees it. bgpd's is frr/routing/table.c, and the simulator's is
// lab/sim/module.cpp. They state facts and carry out orders, and hold no rule.
#pragma once

#include <functional>

#include "core/assertions/assertions.h"
#include "core/history/history.h"
#include "core/reroute/fib.h"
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
    bool has_cuts = false;
};

// One of an audience, as it stands to a route that it was sent.
struct Recipient {
    NeighborId neighbor = NeighborId::none;
    bool discards = false;      // it has said that it would, since its AS is in the path
    bool is_caught_up = false;  // a message sent now would follow all UPDATEs built so far
    std::size_t room = 0;       // for the body of a message
};

class Table {
public:
    using Visitor = std::function<bool(DestId)>;
    using MayPass = std::function<bool(NeighborId, Duration mrai)>;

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
    // It is in the best path's multipath group, or has the same AS path.
    virtual bool ties_with(PathId path, PathId best) = 0;
    // The iBGP sessions that it has crossed since it entered our AS.
    virtual std::size_t internal_hops(PathId path) = 0;
    // For the neighbour's route as it came, if the table keeps that for a change of policy.
    virtual void set_unfiltered_trail(DestId dest, NeighborId from, KeptTrail* trail) = 0;

    // None for a route of our own, and for one whose next hop is more than an address.
    virtual std::optional<NextHop> next_hop(PathId path) = 0;
    // Leads to Classifying::route_installing(). False if the kernel is to have no route of ours.
    virtual bool install_again(DestId dest) = 0;

    // What was sent.
    virtual SentId next_sent(DestId dest, SentId after) = 0;
    virtual KeptTrail* trail(SentId sent) = 0;
    virtual void set_trail(SentId sent, KeptTrail* trail) = 0;
    // Some UPDATE is due, which will replace it.
    virtual bool is_queued(SentId sent) = 0;
    // Its audience is due a route that it lacks, for a prefix that covers this one or lies in it.
    virtual bool has_overlap_waiting(SentId sent) = 0;
    virtual Stamping stamping(SentId sent, PathId best) = 0;
    // Lasts until the next call.
    virtual std::span<const Recipient> recipients(SentId sent) = 0;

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
    // Asks for each member that has an MRAI, and lets it take urgent routes at once if it may.
    // True if any may. Ends any other delay of the table's own.
    virtual bool let_pass(AudienceId audience, const MayPass& may_pass) = 0;

protected:
    ~Table() = default;
};

// For range-based loops over a prefix's paths, or over what was sent of it.
template <typename Id, Id (Table::*next)(DestId, Id)>
class Each {
public:
    Each(Table& table, DestId dest) : table_(table), dest_(dest) {}

    [[nodiscard]] Each begin() const { return ++Each{table_, dest_}; }
    static std::default_sentinel_t end() { return {}; }

    Id operator*() const { return at_; }
    Each& operator++() {
        at_ = (table_.*next)(dest_, at_);
        return *this;
    }
    bool operator==(std::default_sentinel_t /*end*/) const { return at_ == Id::none; }

private:
    Table& table_;
    DestId dest_;
    Id at_ = Id::none;
};

using Paths = Each<PathId, &Table::next_path>;
using Sents = Each<SentId, &Table::next_sent>;

}  // namespace rcn
