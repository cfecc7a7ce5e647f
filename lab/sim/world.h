// SPDX-License-Identifier: GPL-2.0-or-later
// What routers share: the time, chance, and the wires between them.
#pragma once

#include <deque>
#include <memory>
#include <random>
#include <set>

#include "core/overload/settings.h"
#include "core/routing/host.h"
#include "sim/scenario.h"

namespace rcn::sim {

using SessionId = std::uint32_t;  // counts within one router

// A router, and in the top byte which of the parallel links to it.
using Via = std::uint32_t;
using NextHops = std::vector<Via>;  // in order

inline Via via_lane(RouterId router, std::uint8_t lane) { return router | Via{lane} << 24; }
inline RouterId router_of(Via hop) { return hop & 0xffffff; }
inline std::uint8_t lane_of(Via hop) { return static_cast<std::uint8_t>(hop >> 24); }

struct Attributes {
    AsPath as_path;
    Relation learned_from = Relation::customer;  // iBGP's local preference
    RouterId next_hop = 0;
    std::uint8_t med = 0;  // always compared
    bool community = false;
    bool drained = false;
    std::vector<RouterId> reflectors{};

    bool operator==(const Attributes&) const = default;
};

using Route = std::shared_ptr<const Attributes>;

inline bool same(const Route& a, const Route& b) { return a == b || (a && b && *a == *b); }

struct Peering {
    RouterId far = 0;
    SessionId far_session = 0;
    Relation far_is = Relation::peer;
    std::uint8_t prepends = 0;
    bool rcn = false;
    bool notices = false;
    bool cuts = false;
    bool far_is_client = false;
    bool is_routed = false;
    std::uint8_t lane = 0;
    std::uint32_t link = 0;  // in the scenario
    std::uint8_t med = 0;
    bool adds_community = false;
    bool link_up = true;
    bool held = false;  // down, and its routes are kept
    bool up = false;
    std::uint32_t epoch = 0;  // the same at both ends

    [[nodiscard]] bool is_internal() const { return far_is == Relation::internal; }
    [[nodiscard]] Via hop() const { return via_lane(far, lane); }
};

// One prefix of an UPDATE, a query, a notice or a trail list.
struct Message {
    SessionId session = 0;  // the receiver's
    std::uint32_t epoch = 0;
    PrefixId prefix = 0;
    Route route{};  // none in a withdrawal
    std::shared_ptr<const wire::Attribute> rcn{};
    std::shared_ptr<const Bytes> notice{};  // or list

    [[nodiscard]] bool is_query() const { return rcn && rcn->queried; }
    [[nodiscard]] bool changes_a_route() const { return !notice && !is_query(); }
};

// What has happened since the first change.
struct Tally {
    struct Said {
        Time time;
        RouterId router;
        Route route;
    };
    struct NextHop {
        Time time;
        RouterId router;
        std::optional<RouterId> via;  // itself at the origin
        Route route;
    };
    struct Forwarding {
        Time time;
        RouterId router;
        PrefixId prefix;
        NextHops next_hops;
    };

    std::uint64_t updates = 0;
    // What the prefixes that were not simulated would add.
    std::uint64_t further_announced = 0;
    std::uint64_t further_withdrawn = 0;
    std::uint64_t other_messages = 0;
    std::uint64_t marks_expired = 0;
    std::uint64_t announced_later = 0;
    std::uint64_t neighbors_distrusted = 0;
    Time last_update{};
    std::vector<Said> said{};  // by watched routers
    std::vector<NextHop> next_hops{};
    // If the scenario records them. The first begins before the changes.
    std::vector<Forwarding> forwarding{};
    std::vector<Forwarding> installed{};  // the same, once zebra has got to it
    std::set<std::pair<RouterId, PrefixId>> sent_withdrawal{};  // by receiver
    std::set<PrefixId> shunned{};  // somewhere a marked path was passed over, or withheld
};

// What is due at one time runs in the order in which it was asked for. By default, never.
struct Due {
    Time time = Time::max();
    std::uint64_t turn = 0;

    [[nodiscard]] bool is_set() const { return time != Time::max(); }

    // NOLINTNEXTLINE(modernize-use-nullptr,readability-implicit-bool-conversion): generated code
    auto operator<=>(const Due&) const = default;
};

struct World {
    struct InFlight {
        Time arrives;
        RouterId to;
        Message message;
    };

    explicit World(const Scenario& given);

    // `packed` into the UPDATE that the last message began.
    void send(RouterId from, const Peering& peering, Message message, bool packed = false);
    void forwards(RouterId router, PrefixId prefix, std::optional<RouterId> via, Route route);
    Due due_in(Duration wait) { return {now + wait, ++turns}; }
    // These return when it will be done.
    Time process(std::span<const Message> messages);
    Time work(Duration cost);
    // The cost of the other prefixes that this one stands for.
    [[nodiscard]] Duration for_others(PrefixId prefix, Duration each) const {
        return each * static_cast<Duration::rep>(scenario.weight(prefix) - 1);
    }
    Duration between(Duration least, Duration most);
    [[nodiscard]] Speaker speaker(RouterId router) const;

    const Scenario& scenario;
    Time now{std::chrono::hours{1}};
    std::uint64_t turns = 0;
    std::uint64_t starts = 0;
    std::mt19937_64 random;
    std::deque<InFlight> in_flight;  // in order of arrival, as all links are as slow
    std::size_t unprocessed = 0;     // in the routers' queues
    std::vector<bool> is_watched;
    std::vector<bool> is_drained;
    std::vector<bool> is_far;  // by the IGP, from the others of its AS
    Tally tally;

private:
    // As under Linux, brief jobs run in turn and at once, and long ones share what is left.
    std::vector<Time> cores_;        // when each is free of brief jobs
    std::multiset<Time> long_jobs_;  // when each ends
};

inline NeighborId neighbor_of(SessionId session) { return NeighborId{session + 1}; }
inline SessionId session_of(NeighborId neighbor) { return static_cast<SessionId>(neighbor) - 1; }

inline Prefix prefix_of(PrefixId id) {
    const auto byte = [id](int shift) { return static_cast<std::uint8_t>(id >> shift); };
    return {false, {byte(16), byte(8), byte(0)}, 24};
}

inline PrefixId id_of(const Prefix& prefix) {
    return static_cast<PrefixId>(prefix.address[0] << 16 | prefix.address[1] << 8 |
                                 prefix.address[2]);
}

}  // namespace rcn::sim
