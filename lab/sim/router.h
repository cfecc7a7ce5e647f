// SPDX-License-Identifier: GPL-2.0-or-later
// One bgpd. router.cpp is BGP's decision process, and router_module.cpp does what the adapter in
// bgpd-rcn/frr/ does: ask the core, and mark paths.
#pragma once

#include "sim/inbox.h"
#include "sim/outbox.h"

namespace rcn::sim {

class Router {
public:
    struct Path {
        Route route{};
        SharedTrail trail{};
        Relation learned_from = Relation::customer;
        bool lost = false;  // the best path stays until the next selection, as in bgpd
        bool obsolete = false;
        bool infeasible = false;

        [[nodiscard]] bool stands() const { return route && !lost; }
        [[nodiscard]] bool is_marked() const { return obsolete || infeasible; }
    };

    struct Destination {
        std::vector<Path> paths;  // by session, and then our own
        std::optional<SessionId> best{};
        bool scheduled = false;
        bool revisit = false;  // offer the best path again, even if it stays the best
        bool setback = false;
    };

    Router(World& world, RouterId self, std::span<const Peering> peerings);

    void originate(PrefixId prefix, bool on);
    // They have gone up or down.
    void sessions_changed(std::span<const SessionId> sessions);
    void receive(Message message);
    // Does all that is due.
    void run();
    [[nodiscard]] std::optional<Time> next_due() const;

    [[nodiscard]] std::span<const Destination> table() const { return table_; }

private:
    struct Module {
        Module(const World& world, RouterId self);

        Engine engine;
        LinkMap links;
        Notifier notifier{engine, links};
        Assertions assertions;
        std::unique_ptr<AdaptiveMrai> adaptive_mrai;
        std::optional<Time> observe_at;
        PrefixId census_at = 0;
        std::uint64_t marks_cleared = 0;
        bool notifier_has_work = false;
    };

    [[nodiscard]] SessionId own() const { return static_cast<SessionId>(peerings_.size()); }
    [[nodiscard]] bool is_internal(SessionId from) const;
    [[nodiscard]] auto rank(const Path& path, SessionId from) const;
    [[nodiscard]] bool is_as_good(const Path& path, SessionId from, const Destination& than) const;
    void apply(const Message& update);
    void accept(const Message& update);
    void remove(PrefixId prefix, SessionId from);
    void schedule(PrefixId prefix);
    void reselect(PrefixId prefix, SessionId from);
    void select(PrefixId prefix);
    [[nodiscard]] bool may_export(const Destination& destination, SessionId to) const;
    void advertise(PrefixId prefix, SessionId first, SessionId end, bool worse);

    void follow_sessions();
    SharedTrail trail_of(const Message& update);
    void hear_update(const Message& update);
    void hear(PrefixId prefix, std::span<const RelayedCause> causes, SessionId teller,
              Engine::Source source = Engine::Source::update);
    bool check_path(PrefixId prefix, Path& path);
    std::size_t check_paths(PrefixId prefix);
    void revisit_if_sent_is_obsolete(PrefixId prefix);
    void hurry(PrefixId prefix, Engine::News news);
    void report_setback(PrefixId prefix);
    [[nodiscard]] Offer offer_of(PrefixId prefix, SessionId to, bool worse) const;
    [[nodiscard]] Assertions::Route described(PrefixId prefix, SessionId from) const;
    void set_infeasible(PrefixId prefix, SessionId from, bool infeasible);
    void judge(PrefixId prefix);
    void receive_query(const Message& query);
    void ask(SessionId session, PrefixId prefix, std::optional<wire::Attribute> query);
    bool ask_about_marks(PrefixId prefix);
    void take_census();
    void receive_notice(const Message& notice);
    void run_notifier();
    void run_module();
    [[nodiscard]] std::optional<Time> module_due() const;

    World& world_;
    RouterId self_;
    Mechanisms uses_;
    std::span<const Peering> peerings_;
    std::unique_ptr<Module> module_;  // none in a stock router; outlives the trails below
    Inbox inbox_;
    Outbox outbox_;
    std::vector<Destination> table_;
    std::vector<PrefixId> scheduled_;
    std::optional<Time> select_at_;
};

}  // namespace rcn::sim
