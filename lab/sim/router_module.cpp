// SPDX-License-Identifier: GPL-2.0-or-later
#include "sim/router.h"

namespace rcn::sim {
namespace {

constexpr Duration observation_interval = std::chrono::milliseconds{20};

bool is_obsolete(const Router::Path& path) { return path.obsolete; }

}  // namespace

Router::Module::Module(const World& world, RouterId self)
    : engine({}, Tick{static_cast<std::uint64_t>(world.now.time_since_epoch().count())},
             world.now) {
    const Mechanisms& uses = world.scenario.routers[self].uses;
    Tuning tuning = world.scenario.tuning;
    tuning.engine.self = world.speaker(self);
    tuning.engine.ghost_flushing = uses.ghost_flushing;
    tuning.notices.enabled = uses.notices;
    engine.configure(tuning.engine);
    notifier.configure(tuning.notices);
    assertions.configure(tuning.assertions);
    if (uses.dynamic_mrai || uses.degree_mrai) {
        adaptive_mrai = std::make_unique<AdaptiveMrai>(world.scenario.seed << 32 | self);
        adaptive_mrai->configure(
            {uses.dynamic_mrai ? std::optional{tuning.dynamic_mrai} : std::nullopt,
             uses.degree_mrai ? std::optional{tuning.degree_mrai} : std::nullopt});
    }
}

void Router::follow_sessions() {
    if (!module_) {
        return;
    }
    std::vector<Session> up;
    std::vector<Assertions::Session> all;
    std::size_t degree = 0;
    for (SessionId session = 0; session < own(); ++session) {
        const Peering& peering = peerings_[session];
        const Speaker far = world_.speaker(peering.far);
        all.push_back({neighbor_of(session), peering.is_internal() ? 0 : far.asn, peering.epoch,
                       peering.up, uses_.failure_withdrawals, peering.rcn});
        if (peering.up) {
            up.push_back({neighbor_of(session), far, false, peering.notices, peering.notices});
            degree += peering.is_internal() ? 0 : 1;
        }
    }
    if (uses_.notices) {
        module_->notifier.set_sessions(up, world_.now);
        module_->notifier_has_work = true;
    }
    if (uses_.assertions) {
        module_->assertions.set_sessions(all);
        module_->assertions.for_each_disputed(
            [&](const Prefix& prefix) { schedule(id_of(prefix)); });
    }
    if (module_->adaptive_mrai) {
        module_->adaptive_mrai->set_degree(degree);
    }
}

SharedTrail Router::trail_of(const Message& update) {
    if (!uses_.rcn) {
        return {};
    }
    const NeighborId sender = neighbor_of(update.session);
    const TrailView stamps = update.rcn ? TrailView{update.rcn->stamps} : TrailView{};
    std::optional<Trail> other = module_->notifier.route_received(sender, stamps);
    if (!other) {
        other = module_->engine.corrected(prefix_of(update.prefix), stamps, sender);
    }
    if (!other && stamps.empty()) {
        return {};
    }
    SharedTrail trail = other ? std::make_shared<const Trail>(std::move(*other))
                              : SharedTrail{update.rcn, &update.rcn->stamps};
    if (!uses_.notices) {
        return trail;
    }
    const bool is_mapped = module_->links.add(*trail);
    return {trail.get(), [&links = module_->links, trail, is_mapped](const Trail* /*same*/) {
                links.remove(*trail, is_mapped);
            }};
}

// Also a looped one.
void Router::hear_update(const Message& update) {
    if (update.rcn && module_->notifier.stamps_received(update.rcn->stamps)) {
        module_->notifier_has_work = true;
    }
    if (uses_.assertions) {
        const SharedTrail trail = trail_of(update);
        const bool holds = table_[update.prefix].paths[update.session].stands();
        const auto held = holds ? described(update.prefix, update.session) : Assertions::Route{};
        const Assertions::Route after{neighbor_of(update.session),
                                      update.route ? update.route->as_path : AsPathView{},
                                      view(trail)};
        if (!same_route(held.path, after.path)) {
            set_infeasible(update.prefix, update.session, false);
        }
        if (module_->assertions.hear(prefix_of(update.prefix), after.neighbor,
                                     holds ? &held : nullptr, update.route ? &after : nullptr,
                                     world_.now)) {
            schedule(update.prefix);
        }
    }
    if (update.rcn && !update.rcn->causes.empty()) {
        hear(update.prefix, update.rcn->causes, update.session);
    }
}

void Router::hear(PrefixId prefix, std::span<const RelayedCause> causes, SessionId teller,
                  Engine::Source source) {
    const bool has_marks = std::ranges::any_of(table_[prefix].paths, is_obsolete);
    const Engine::Heard heard = module_->engine.hear(prefix_of(prefix), causes, neighbor_of(teller),
                                                     has_marks, world_.now, source);
    if (heard.about_us) {
        outbox_.overtake(prefix);
    }
    if (heard.new_cause || heard.about_us) {
        check_paths(prefix);
        revisit_if_sent_is_obsolete(prefix);
        hurry(prefix, Engine::News::new_cause);
    }
}

// True if its rank has changed.
bool Router::check_path(PrefixId prefix, Path& path) {
    const bool obsolete = path.trail && module_->engine.is_obsolete(prefix_of(prefix), *path.trail);
    if (obsolete && !path.obsolete) {
        module_->engine.doubts().raise(prefix_of(prefix), world_.now);
    } else if (path.obsolete && !obsolete) {
        ++module_->marks_cleared;
    }
    return std::exchange(path.obsolete, obsolete) != obsolete && !path.infeasible;
}

// Returns how many were freed.
std::size_t Router::check_paths(PrefixId prefix) {
    std::size_t freed = 0;
    for (SessionId from = 0; from < own(); ++from) {
        Path& path = table_[prefix].paths[from];
        const bool was_obsolete = path.obsolete;
        if (check_path(prefix, path)) {
            reselect(prefix, from);
        }
        freed += was_obsolete && !path.obsolete && path.stands() ? 1 : 0;
    }
    return freed;
}

void Router::revisit_if_sent_is_obsolete(PrefixId prefix) {
    if (table_[prefix].best && outbox_.sent_is_obsolete(prefix)) {
        reselect(prefix, *table_[prefix].best);
    }
}

void Router::hurry(PrefixId prefix, Engine::News news) {
    const Destination& destination = table_[prefix];
    if (!uses_.rcn || !destination.scheduled || !select_at_) {
        return;
    }
    const TrailView best =
        destination.best ? view(destination.paths[*destination.best].trail) : TrailView{};
    if (const auto wait =
            module_->engine.hurry(prefix_of(prefix), best, news, *select_at_ - world_.now,
                                  scheduled_.size(), world_.now)) {
        select_at_ = world_.now + *wait;
    }
}

void Router::report_setback(PrefixId prefix) {
    if (!(uses_.rcn || uses_.ghost_flushing) || !outbox_.has_advertised(prefix)) {
        return;
    }
    Destination& destination = table_[prefix];
    bool has_equal = false;
    for (SessionId from = 0; from < own(); ++from) {
        const Path& path = destination.paths[from];
        has_equal |= from != destination.best && path.stands() && !path.is_marked() &&
                     is_as_good(path, from, destination);
    }
    destination.setback |= !has_equal;

    Engine& engine = module_->engine;
    const Prefix key = prefix_of(prefix);
    const bool explained =
        engine.is_obsolete(key, view(destination.paths[*destination.best].trail));
    if (!uses_.rcn || !engine.setback(key, explained, has_equal, world_.now)) {
        return;
    }
    if (destination.best == own()) {
        module_->notifier.network_lost(key);
        module_->notifier_has_work = uses_.notices;
    }
    outbox_.overtake(prefix);
    check_paths(prefix);
}

Offer Router::offer_of(PrefixId prefix, SessionId to, bool worse) const {
    const Destination& destination = table_[prefix];
    const Path& best = destination.paths[*destination.best];
    Offer offer{.mark = best.is_marked() ? Offer::Mark::acted_on : Offer::Mark::none,
                .worse = worse,
                .only_obsolete = best.obsolete && !best.infeasible};
    // Only a notice's mark depends on it, and the search is long.
    if (const SharedTrail& sent = outbox_.trail_sent(prefix, to);
        sent && offer.only_obsolete && uses_.notices) {
        offer.sent_stands = std::ranges::any_of(destination.paths, [&](const Path& path) {
            return path.trail == sent && path.stands();
        });
    }
    return offer;
}

Assertions::Route Router::described(PrefixId prefix, SessionId from) const {
    const Path& path = table_[prefix].paths[from];
    return {neighbor_of(from), path.route->as_path, view(path.trail)};
}

void Router::set_infeasible(PrefixId prefix, SessionId from, bool infeasible) {
    Path& path = table_[prefix].paths[from];
    if (std::exchange(path.infeasible, infeasible) != infeasible && !path.obsolete) {
        reselect(prefix, from);
    }
}

void Router::judge(PrefixId prefix) {
    if (!uses_.assertions || !module_->assertions.expiry_of(prefix_of(prefix))) {
        return;
    }
    std::vector<Assertions::Route> routes;
    for (SessionId from = 0; from < own(); ++from) {
        if (table_[prefix].paths[from].stands()) {
            routes.push_back(described(prefix, from));
        }
    }
    std::vector<bool> infeasible(routes.size());
    for (const Assertions::Conflict& conflict :
         module_->assertions.judge(prefix_of(prefix), routes)) {
        infeasible[conflict.route] = true;
    }
    for (std::size_t index = 0; index < routes.size(); ++index) {
        set_infeasible(prefix, session_of(routes[index].neighbor), infeasible[index]);
    }
}

void Router::receive_query(const Message& query) {
    const std::vector<Path>& paths = table_[query.prefix].paths;
    const std::optional<SessionId> best = table_[query.prefix].best;
    const bool can_ask = best && best != own() && peerings_[*best].rcn && paths[*best].stands();
    auto onward =
        module_->engine.pass_on(*query.rcn, can_ask ? view(paths[*best].trail) : TrailView{},
                                neighbor_of(query.session), world_.now);
    if (onward) {
        ask(*best, query.prefix, std::move(onward));
    } else {
        hear(query.prefix, query.rcn->causes, query.session);
    }
}

void Router::ask(SessionId session, PrefixId prefix, std::optional<wire::Attribute> query) {
    if (query) {
        world_.send(
            self_, peerings_[session],
            {.prefix = prefix, .rcn = std::make_shared<wire::Attribute>(std::move(*query))});
    }
}

// True if there was anything to ask.
bool Router::ask_about_marks(PrefixId prefix) {
    bool asked = false;
    for (SessionId from = 0; from < own(); ++from) {
        const Path& path = table_[prefix].paths[from];
        if (path.obsolete && path.stands() && peerings_[from].rcn) {
            auto query = module_->engine.query(prefix_of(prefix), view(path.trail), world_.now);
            asked |= query.has_value();
            ask(from, prefix, std::move(query));
        }
    }
    return asked;
}

void Router::take_census() {
    Doubts& doubts = module_->engine.doubts();
    PrefixId& next = module_->census_at;
    for (std::size_t left = doubts.begin_round(module_->marks_cleared, world_.now); left > 0;) {
        if (next == table_.size()) {
            next = 0;
            doubts.end_census();
            return;
        }
        left -= ask_about_marks(next++) ? 1 : 0;
    }
}

void Router::receive_notice(const Message& notice) {
    const bool has_marks = std::ranges::any_of(table_, [](const Destination& destination) {
        return std::ranges::any_of(destination.paths, is_obsolete);
    });
    const auto received = module_->notifier.receive(neighbor_of(notice.session), *notice.notice,
                                                    has_marks, world_.now);
    module_->notifier_has_work = true;
    if (received.network) {
        const RelayedCause cause{received.network->cause(), received.network->life};
        for (const Prefix& prefix : received.network->prefixes) {
            hear(id_of(prefix), {&cause, 1}, notice.session, Engine::Source::notice);
        }
    }
}

void Router::run_notifier() {
    if (!uses_.notices || !(std::exchange(module_->notifier_has_work, false) ||
                            module_->notifier.next_due().value_or(Time::max()) <= world_.now)) {
        return;
    }
    for (auto& [to, body] : module_->notifier.run(world_.now)) {
        world_.send(self_, peerings_[session_of(to)],
                    {.notice = std::make_shared<Bytes>(std::move(body))});
    }
    const auto [check, lapsed, refresh] = module_->notifier.take_chores();
    const std::size_t waiting = scheduled_.size();
    for (PrefixId prefix = 0; (check || lapsed || refresh) && prefix < table_.size(); ++prefix) {
        const std::size_t freed = check_paths(prefix);
        world_.tally.marks_expired += lapsed ? freed : 0;
        if (refresh) {
            outbox_.overtake(prefix);
            revisit_if_sent_is_obsolete(prefix);
        }
    }
    if (lapsed) {
        module_->engine.notices().forget_lapsed();
    }
    if (scheduled_.size() > waiting) {
        select_at_ = world_.now;
    }
}

void Router::run_module() {
    if (!module_) {
        return;
    }
    Engine& engine = module_->engine;
    while (const auto expired = engine.pop_expired(world_.now)) {
        const std::size_t freed = check_paths(id_of(expired->first));
        engine.unconfirmed(expired->second.teller, freed, expired->second.expires);
        world_.tally.marks_expired += freed;
    }
    while (const auto prefix = engine.doubts().pop_due(world_.now)) {
        ask_about_marks(id_of(*prefix));
    }
    take_census();
    while (const auto prefix = module_->assertions.pop_expired(world_.now)) {
        for (SessionId from = 0; from < own(); ++from) {
            set_infeasible(id_of(*prefix), from, false);
        }
    }
    if (module_->observe_at && *module_->observe_at <= world_.now) {
        module_->adaptive_mrai->observe(inbox_.backlog(), world_.now);
        module_->observe_at = module_->adaptive_mrai->is_at_rest() && !inbox_.next_due()
                                  ? std::nullopt
                                  : std::optional{world_.now + observation_interval};
    }
    run_notifier();
}

std::optional<Time> Router::module_due() const {
    if (!module_) {
        return std::nullopt;
    }
    if (module_->notifier_has_work) {
        return world_.now;
    }
    return earliest({module_->engine.table().next_expiry(), module_->engine.doubts().next_due(),
                     module_->assertions.next_expiry(),
                     uses_.notices ? module_->notifier.next_due() : std::nullopt,
                     module_->observe_at});
}

}  // namespace rcn::sim
