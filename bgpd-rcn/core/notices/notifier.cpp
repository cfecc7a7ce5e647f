// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/notices/notifier.h"

#include <algorithm>
#include <limits>

namespace rcn {

using Kind = Notice::Kind;
using std::chrono::milliseconds;

namespace {

constexpr unsigned burst_seconds = 10;
constexpr Tick latest_tick{std::numeric_limits<std::uint64_t>::max()};

bool is_copy(const Notice& a, const Notice& b) {
    if (a.is_about_a_router() && b.is_about_a_router()) {
        return a.cause() == b.cause();
    }
    return a.kind == b.kind && a.cause() == b.cause() && a.subject == b.subject &&
           a.prefixes == b.prefixes;
}

Notice obituary(Kind kind, const Speaker& self, const Cause& death) {
    Notice notice{kind, self, death.speaker, death.tick};
    notice.run = death.run;
    return notice;
}

}  // namespace

void Notifier::configure(const Settings& settings) {
    settings_ = settings;
    engine_.notices().set_limit(settings.limit);
}

void Notifier::set_sessions(std::span<const Session> sessions, Time now) {
    for (const Session& session : sessions) {
        if (const Session* known = sessions_.find(session.id);
            !session.held && (known == nullptr || known->held)) {
            revoke(session.speaker, latest_tick);
        }
    }
    for (const Sessions::Known& ended : sessions_.replace(sessions)) {
        for (const auto& [to, answer] : probes_.session_failed(ended.id, now)) {
            send(to, answer);
        }
        if (settings_.enabled && sessions_.with(ended.speaker) == nullptr) {
            session_failed(ended, now);
        }
    }
    checks_.follow(sessions_);

    const bool one_router = sessions_.all_go_to_one_router();
    const bool graceful = sessions_.any_is_graceful();
    for (auto& [id, session] : sessions_) {
        const Standing own{one_router && session.wanted, graceful};
        if (session.carries_probes() && std::exchange(session.told, own) != own) {
            send(id, {.kind = Kind::router_ok,
                      .subject = self(),
                      .sole = own.sole,
                      .graceful = own.graceful});
        }
    }
}

void Notifier::session_ending(NeighborId neighbor, Ending how) {
    if (Sessions::Known* session = sessions_.find(neighbor)) {
        session->ending = how;
    }
}

bool Notifier::stamps_received(TrailView stamps) {
    bool any = false;
    for (const Stamp& stamp : settings_.enabled ? stamps : TrailView{}) {
        any |= revoke(stamp.speaker, stamp.tick);
    }
    return any;
}

bool Notifier::revoke(const Speaker& router, Tick alive_at) {
    suspects_.clear(router, alive_at);
    const bool was_dead = engine_.notices().revoke(router, alive_at);
    chores_.check_paths |= was_dead;
    return was_dead;
}

void Notifier::session_failed(const Sessions::Known& session, Time now) {
    if (!links_.may_have(LinkMap::here, session.speaker)) {
        return;  // no route came that way
    }
    Notice notice{Kind::link, self(), session.speaker, engine_.leap()};
    notice.run = engine_.settings().run;
    if (adopt(notice, now)) {
        hold({.notice = notice, .failed = session});
    }
}

void Notifier::hold(Held held) {
    chores_.scout = true;
    held_.insert_or_assign({held.notice.originator, held.notice.subject}, std::move(held));
}

void Notifier::concerns(NeighborId neighbor, const Loss& loss, Time now) {
    const Sessions::Known* session = sessions_.find(neighbor);
    if (session == nullptr || !session->carries_notices()) {
        return;
    }
    bool has_acted = false;
    // What seems to be a backup may cross the same router.
    const auto own = loss.path.empty() ? held_.end() : held_.find({self(), loss.path[0].speaker});
    if (own != held_.end()) {
        if (const auto failed = std::exchange(own->second.failed, {})) {
            has_acted = true;
            if (check_router(*failed, now)) {
                held_.erase(own);  // that goes to everybody, and says more
            }
        }
    }
    for (std::size_t index = 0; !loss.can_repair && index < loss.sent.size(); ++index) {
        const Stamp& far = loss.sent[index];
        const Stamp* near = index == 0 ? nullptr : &loss.sent[index - 1];
        const auto place = held_.find({near == nullptr ? self() : near->speaker, far.speaker});
        if (place != held_.end() && !far.place.link_bypassed && is_linked(loss.sent, index) &&
            (near == nullptr || place->second.notice.cause().condemns(*near))) {
            has_acted |= release(place->second, neighbor);
        }
    }
    if (has_acted) {
        drop_finished();
    }
}

void Notifier::concerns_others(std::span<const NeighborId> sources, const Loss& loss, Time now) {
    for (const auto& [id, session] : sessions_) {
        if (std::ranges::count(sources, id) == 0 && !holds(loss.sent, session.speaker)) {
            concerns(id, loss, now);
        }
    }
}

bool Notifier::has_router_to_check() const {
    return std::ranges::any_of(held_, [](auto& each) { return each.second.failed.has_value(); });
}

void Notifier::drop_finished() {
    std::erase_if(held_, [&](const auto& each) {
        const Held& held = each.second;
        return !held.failed && std::ranges::all_of(sessions_, [&](const auto& known) {
            return !known.second.carries_notices() || held.informed.contains(known.first);
        });
    });
}

bool Notifier::release(Held& held, NeighborId neighbor) {
    if (!held.informed.insert(neighbor).second) {
        return false;
    }
    send(neighbor, held.notice);
    const bool is_first = !std::exchange(held.was_sent, true);
    state_.link_notices += is_first && held.notice.originator == self() ? 1 : 0;
    return true;
}

void Notifier::stop_holding() {
    std::erase_if(held_, [&](const auto& each) {
        state_.absorbed += each.second.is_sought && !each.second.was_sent ? 1 : 0;
        return each.second.is_sought;
    });
}

Notifier::Chores Notifier::take_chores() {
    for (auto& [link, held] : held_) {
        held.is_sought = true;
    }
    return std::exchange(chores_, {});
}

bool Notifier::check_router(const Sessions::Known& session, Time now) {
    const Speaker& far = session.speaker;
    // Without notices, a live router could neither answer a probe nor hear of its death.
    if (session.ending.on_purpose || !session.carries_notices() || !session.highest_stamp ||
        !session.gave_a_route || sessions_.with(far) != nullptr) {
        return false;
    }
    if (session.says.graceful) {
        return false;  // even if it is dead, paths through its other neighbours may work
    }
    const Cause death{far, Tick{static_cast<std::uint64_t>(session.highest_stamp->tick) + 1},
                      session.highest_stamp->run};
    if (is_singly_connected(session)) {
        return originate(obituary(Kind::singly_connected_router, self(), death),
                         state_.singly_connected_notices, now);
    }
    const bool is_urgent = settings_.reroutes || !FastPath::is_light(session.ending.routes);
    // Neighbours that used our route have yet to tell us of their own ways.
    if (!is_urgent || !begin_check(death, FailChecks::Pace::urgent, now)) {
        suspects_.add(death, self(), session.ending.routes, now);
    }
    return false;
}

bool Notifier::begin_check(const Cause& death, FailChecks::Pace pace, Time now) {
    const auto detours = links_.detours(death.speaker, self(), sessions_.speakers_with_notices(),
                                        settings_.hop_limit - 1);
    if (detours.empty()) {
        // Later on, that means that UPDATEs have done all that a verdict could.
        state_.checks_inconclusive += pace == FailChecks::Pace::urgent ? 1 : 0;
        return false;
    }
    if (within_rate(own_limits_, {Kind::fail_check}, now)) {
        const auto routes = checks_.begin(death, detours, pace, settings_.probe_timeout, now);
        state_.checks_inconclusive += routes.empty() ? 1 : 0;
        for (const LinkMap::Route& route : routes) {
            send_probe(death, route);
        }
    }
    return true;
}

void Notifier::send_probe(const Cause& death, const LinkMap::Route& route) {
    Notice probe{Kind::fail_check, self(), death.speaker, death.tick};
    probe.route = route;
    probe.hops_left = static_cast<std::uint8_t>(settings_.hop_limit - 1);
    probe.lost = true;
    send(sessions_.with(route.front())->id, probe);
    ++state_.fail_checks_sent;
}

bool Notifier::is_singly_connected(const Sessions::Known& session) const {
    return (session.says.sole || !session.negotiated) &&
           !links_.has_other_neighbors(session.speaker, self());
}

void Notifier::update_received(NeighborId neighbor, TrailView trail) {
    if (settings_.enabled && !trail.empty()) {
        sessions_.saw(neighbor, trail.front(), false);
    }
}

std::optional<Trail> Notifier::route_received(NeighborId neighbor, TrailView trail) {
    if (!settings_.enabled) {
        return std::nullopt;
    }
    if (!trail.empty()) {
        sessions_.saw(neighbor, trail.front(), true);
        return std::nullopt;
    }
    // So that a link notice can name the link to a router without RCN.
    const Sessions::Known* session = sessions_.find(neighbor);
    // One with cuts has left itself out on purpose.
    return session == nullptr || session->has_cuts
               ? std::nullopt
               : std::optional{Trail{{session->speaker, unclocked}}};
}

void Notifier::network_lost(const Prefix& prefix) {
    const SequenceTable::Entry* own = engine_.own_cause(prefix);
    if (settings_.enabled && own != nullptr) {
        lost_networks_[own->cause.tick].push_back(prefix);
    }
}

bool Notifier::adopt(Notice& notice, Time now) {
    notice.life = std::chrono::floor<milliseconds>(engine_.settings().hold_time);
    return engine_.notices().is_news(notice, now) && within_rate(own_limits_, notice, now) &&
           enter(notice, NeighborId::none, false, now);
}

bool Notifier::originate(Notice notice, std::uint64_t& counter, Time now) {
    if (!adopt(notice, now)) {
        return false;
    }
    floods_.push_back({std::move(notice), {}});
    ++counter;
    return true;
}

void Notifier::originate_network_notices(Time now) {
    for (const auto& [tick, prefixes] : std::exchange(lost_networks_, {})) {
        for (std::span rest{prefixes}; !rest.empty();) {
            const auto some = rest.first(wire::prefixes_that_fit(rest));
            Notice notice{Kind::network, self(), {}, tick, {}, {some.begin(), some.end()}};
            notice.run = engine_.settings().run;
            originate(std::move(notice), state_.network_notices, now);
            rest = rest.subspan(some.size());
        }
    }
}

Notifier::Received Notifier::receive(NeighborId from, ByteView body, bool has_marks, Time now) {
    ++state_.messages_received;
    Sessions::Known* session = sessions_.find(from);
    auto decoded = wire::decode_notice(body, session != nullptr && session->has_cuts);
    if (session == nullptr || !session->carries_probes()) {
        decoded = wire::Fault::not_negotiated;
    }
    if (const auto* fault = std::get_if<wire::Fault>(&decoded)) {
        ++state_.messages_discarded;
        return {.fault = *fault};
    }

    Notice& notice = *std::get_if<Notice>(&decoded);
    notice.life =
        std::min(notice.life, std::chrono::floor<milliseconds>(engine_.settings().hold_time));
    if (!notice.is_flooded()) {
        receive_probe(notice, *session, now);
    } else if (admit(notice, *session, has_marks, now) && notice.kind == Kind::network) {
        return {.network = std::move(notice)};
    }
    return {};
}

bool Notifier::admit(const Notice& notice, Sessions::Known& from, bool has_marks, Time now) {
    if (!from.wanted || notice.life <= milliseconds::zero()) {
        return false;
    }
    if (!engine_.notices().is_news(notice, now)) {
        ++state_.duplicates;
        for (Flood& flood : floods_) {
            if (is_copy(flood.notice, notice)) {
                flood.tellers.insert(from.id);
            }
        }
        if (const auto place = held_.find({notice.originator, notice.subject});
            place != held_.end() && is_copy(place->second.notice, notice)) {
            place->second.informed.insert(from.id);
        }
        return false;
    }
    if (!engine_.neighbors()[from.id].trust.believed(now)) {
        ++state_.distrusted;
        return false;
    }
    if (!within_rate(from.limits, notice, now) || !enter(notice, from.id, has_marks, now)) {
        return false;
    }
    ++state_.learned;

    if (engine_.is_about_us(notice.cause())) {
        // We know best. For a network notice, hearing its causes does the same.
        ++state_.false_notices;
        chores_.refresh |= notice.kind != Kind::network && engine_.outlive(notice.tick, now);
    } else if (notice.life > milliseconds{1}) {
        // Every hop costs some life, so that no notice can circle for ever.
        Notice relayed = notice;
        relayed.life -= milliseconds{1};
        if (notice.kind != Kind::link) {
            floods_.push_back({std::move(relayed), {from.id}});
        } else if (links_.may_have(notice.originator, notice.subject)) {
            hold({std::move(relayed), {from.id}});
        }
    }
    return true;
}

bool Notifier::enter(const Notice& notice, NeighborId teller, bool has_marks, Time now) {
    if (engine_.notices().enter(notice, teller, has_marks, now) != NoticeTable::Entered::yes) {
        ++state_.dropped;
        return false;
    }
    if (notice.kind != Kind::network) {
        engine_.history().announced(notice.root_cause(teller), now);
    }
    chores_.check_paths |=
        notice.is_about_a_router()
            ? links_.may_have(notice.subject)
            : notice.kind == Kind::link && links_.may_have(notice.originator, notice.subject);
    return true;
}

void Notifier::receive_probe(const Notice& probe, Sessions::Known& from, Time now) {
    const bool is_answer = probe.kind == Kind::router_ok;
    if (!is_answer) {
        suspects_.clear(probe.originator, latest_tick);
    }
    if (is_answer && probe.route.empty()) {
        from.says = {probe.sole, probe.graceful};
    } else if (is_answer && probe.originator == self()) {
        const auto [verdict, next] = checks_.answered(probe);
        if (next) {
            send_probe({probe.subject, probe.tick}, *next);
        }
        state_.routers_found_alive += verdict == FailChecks::Verdict::alive ? 1 : 0;
        state_.checks_inconclusive += verdict == FailChecks::Verdict::unknown ? 1 : 0;
    } else if (const auto onward = forward_probe(probe, self(), from, sessions_);
               onward && within_rate(from.limits, probe, now)) {
        probes_.passed(from.id, onward->first, onward->second, self(),
                       now + settings_.probe_timeout);
        send(onward->first, onward->second);
        ++(onward->second.kind == probe.kind ? state_.probes_relayed : state_.router_oks_sent);
    }
}

bool Notifier::within_rate(NoticeLimits& limits, const Notice& notice, Time now) {
    RateLimit& flooded = notice.kind == Kind::network ? limits.networks : limits.failures;
    const bool allowed = (notice.is_flooded() ? flooded : limits.probes)
                             .take(burst_seconds * settings_.rate,
                                   Duration{std::chrono::seconds{1}} / settings_.rate, now);
    state_.rate_limited += allowed ? 0 : 1;
    return allowed;
}

void Notifier::send(NeighborId to, const Notice& notice) {
    if (const Sessions::Known* session = sessions_.find(to);
        session != nullptr && session->carries_probes()) {
        outbox_.push_back({to, wire::encode(notice, session->has_cuts)});
        ++state_.messages_sent;
    }
}

std::vector<Notifier::Message> Notifier::run(Time now) {
    originate_network_notices(now);
    for (const Cause& death : suspects_.take_due(now)) {
        if (settings_.enabled && engine_.notices().router(death.speaker) == nullptr) {
            begin_check(death, FailChecks::Pace::thrifty, now);
        }
    }
    for (const auto& [death, route] : checks_.take_further_probes(now)) {
        send_probe(death, route);
    }
    const FailChecks::Ended ended = checks_.take_ended(engine_.notices(), now);
    state_.checks_inconclusive += ended.inconclusive;
    for (const Cause& death : ended.deaths) {
        ++state_.routers_found_dead;
        originate(obituary(Kind::multiply_connected_router, self(), death),
                  state_.multiply_connected_notices, now);
    }
    // With notices off everywhere, all go at once.
    chores_.lapsed |= engine_.notices().lapse(settings_.enabled ? now : Time::max());
    return take_messages();
}

std::vector<Notifier::Message> Notifier::take_messages() {
    // Ahead of the probes, which need not hurry.
    auto probes = std::exchange(outbox_, {});
    for (const auto& [notice, tellers] : std::exchange(floods_, {})) {
        for (const auto& [id, session] : sessions_) {
            if (session.carries_notices() && !tellers.contains(id)) {
                send(id, notice);
            }
        }
    }
    std::ranges::move(probes, std::back_inserter(outbox_));
    return std::exchange(outbox_, {});
}

std::optional<Time> Notifier::next_due() const {
    return earliest({engine_.notices().next_expiry(), suspects_.next_due(), checks_.next_due()});
}

std::optional<Notifier::SpecialNeighbor> Notifier::special(NeighborId neighbor) {
    const Sessions::Known* session = sessions_.find(neighbor);
    if (session == nullptr || session->held) {
        return std::nullopt;
    }
    return SpecialNeighbor{
        session->speaker, is_singly_connected(*session),
        links_.detours(session->speaker, self(), sessions_.speakers_with_notices(), 2)};
}

rcn_notice_state Notifier::state() const {
    rcn_notice_state state = state_;
    engine_.notices().for_each_live([&](const NoticeTable::Entry& /*entry*/) { ++state.live; });
    state.checks_running = suspects_.size() + checks_.size();
    return state;
}

}  // namespace rcn
