// SPDX-License-Identifier: GPL-2.0-or-later
// Failure notices for one speaker: when to originate one, which to believe, and whom to tell.
#pragma once

#include "core/notices/fail_checks.h"
#include "core/notices/probe_relay.h"
#include "core/notices/suspects.h"
#include "core/rcn/engine.h"

namespace rcn {

class Notifier {
public:
    struct Settings {
        bool enabled = false;  // on some session
        unsigned rate = 1;     // a second, for each neighbour and for ourselves
        std::size_t limit = 0;
        Duration probe_timeout{};
        std::size_t hop_limit = 0;
        bool reroutes = false;  // so a verdict moves traffic sooner than any UPDATE can
    };

    struct Message {
        NeighborId to;
        Bytes body;
    };

    // What the caller owes its whole table.
    struct Chores {
        bool check_paths = false;
        bool lapsed = false;   // then call forget_lapsed()
        bool refresh = false;  // all that we have sent is overtaken
        bool scout = false;    // tell concerns() of each loss, and then call stop_holding()
    };

    // A best path that is gone or obsolete, with no equal, as one neighbour stands to it.
    struct Loss {
        TrailView path;
        TrailView sent;
        bool can_repair = false;
    };

    struct Received {
        std::optional<wire::Fault> fault{};
        std::optional<Notice> network{};  // hear it for each of its prefixes
    };

    struct SpecialNeighbor {
        Speaker speaker;
        bool singly_connected = false;
        std::vector<LinkMap::Route> detours;  // one speaker makes a triangle, two a quadrilateral
    };

    Notifier(Engine& engine, const LinkMap& links) : engine_(engine), links_(links) {}
    void configure(const Settings& settings);

    // All that are up or held. Those that are missing since the last call have failed.
    void set_sessions(std::span<const Session> sessions, Time now);
    void session_ending(NeighborId neighbor, Ending how);
    // On any UPDATE. True if they disprove a router's death.
    bool stamps_received(TrailView stamps);
    // With routes, whether we take them or not.
    void update_received(NeighborId neighbor, TrailView trail);
    // The trail to keep for a route that came with this one, if another.
    std::optional<Trail> route_received(NeighborId neighbor, TrailView trail);
    // We have named ourselves for a prefix that we originated.
    void network_lost(const Prefix& prefix);
    // `has_marks` says that some path is obsolete already.
    Received receive(NeighborId from, ByteView body, bool has_marks, Time now);

    // A link notice is held until it is known to concern a neighbour.
    [[nodiscard]] bool is_holding() const { return !held_.empty(); }
    // A loss that we can repair matters only to this.
    [[nodiscard]] bool has_router_to_check() const;
    void concerns(NeighborId neighbor, const Loss& loss, Time now);
    // Every neighbour that is neither one of these nor on the trail.
    void concerns_others(std::span<const NeighborId> sources, const Loss& loss, Time now);
    // All but those whose chores have yet to be taken.
    void stop_holding();

    [[nodiscard]] bool has_messages() const { return !outbox_.empty() || !floods_.empty(); }
    std::vector<Message> take_messages();
    // Call this soon after any of the above, and when due. Copies of a notice that arrive before
    // then spare their senders ours.
    std::vector<Message> run(Time now);
    [[nodiscard]] std::optional<Time> next_due() const;
    [[nodiscard]] const Chores& chores() const { return chores_; }
    Chores take_chores();

    std::optional<SpecialNeighbor> special(NeighborId neighbor);
    rcn_notice_state& counters() { return state_; }
    [[nodiscard]] rcn_notice_state state() const;

private:
    struct Flood {
        Notice notice;
        std::set<NeighborId> tellers;
    };

    struct Held {
        Notice notice;
        std::set<NeighborId> informed{};
        std::optional<Sessions::Known> failed{};  // our session, until its router has been checked
        bool is_sought = false;
        bool was_sent = false;
    };
    using Link = std::pair<Speaker, Speaker>;

    void hold(Held held);
    // True if that is news to the neighbour.
    bool release(Held& held, NeighborId neighbor);
    void drop_finished();
    // True if it has been announced dead.
    bool check_router(const Sessions::Known& session, Time now);
    // False if it knows no way.
    bool begin_check(const Cause& death, FailChecks::Pace pace, Time now);
    void send_probe(const Cause& death, const LinkMap::Route& route);
    bool revoke(const Speaker& router, Tick alive_at);
    void session_failed(const Sessions::Known& session, Time now);
    [[nodiscard]] bool is_singly_connected(const Sessions::Known& session) const;
    bool adopt(Notice& notice, Time now);
    bool originate(Notice notice, std::uint64_t& counter, Time now);
    void originate_network_notices(Time now);
    bool admit(const Notice& notice, Sessions::Known& from, bool has_marks, Time now);
    bool enter(const Notice& notice, NeighborId teller, bool has_marks, Time now);
    void receive_probe(const Notice& probe, Sessions::Known& from, Time now);
    bool within_rate(NoticeLimits& limits, const Notice& notice, Time now);
    void send(NeighborId to, const Notice& notice);
    [[nodiscard]] const Speaker& self() const { return engine_.settings().self; }

    Engine& engine_;
    const LinkMap& links_;
    Settings settings_;
    Sessions sessions_;
    Suspects suspects_;
    FailChecks checks_;
    ProbeRelay probes_;
    counted::Map<Memory::notices, Link, Held> held_;
    NoticeLimits own_limits_;
    std::map<Tick, std::vector<Prefix>> lost_networks_;
    std::vector<Flood> floods_;
    std::vector<Message> outbox_;
    Chores chores_;
    rcn_notice_state state_{};
};

}  // namespace rcn
