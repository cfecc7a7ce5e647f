// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/notices/notifier.h"

#include <algorithm>
#include <limits>

namespace rcn {

using Kind = Notice::Kind;
using std::chrono::milliseconds;

namespace {

constexpr unsigned burst_seconds = 10;

bool is_copy(const Notice& a, const Notice& b) {
    if (a.is_about_a_router() && b.is_about_a_router()) {
        return a.cause() == b.cause();
    }
    return a.kind == b.kind && a.cause() == b.cause() && a.subject == b.subject &&
           a.prefixes == b.prefixes;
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
            revoke(session.speaker, Tick{std::numeric_limits<std::uint64_t>::max()});
        }
    }
    for (const Sessions::Known& ended : sessions_.replace(sessions)) {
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

void Notifier::session_closing(NeighborId neighbor) {
    if (Sessions::Known* session = sessions_.find(neighbor)) {
        session->closed_by_us = true;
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
    const bool was_dead = engine_.notices().revoke(router, alive_at);
    chores_.check_paths |= was_dead;
    return was_dead;
}

void Notifier::session_failed(const Sessions::Known& session, Time now) {
    const Speaker& far = session.speaker;
    if (!links_.may_have(LinkMap::here, far)) {
        return;  // no route came that way
    }
    originate({Kind::link, self(), far, engine_.leap()}, state_.link_notices, now);

    // Without notices, a live router could neither answer a probe nor hear of its death.
    if (session.closed_by_us || !session.carries_notices() || !session.highest_stamp) {
        return;
    }
    if (session.says.graceful) {
        return;  // even if it is dead, paths through its other neighbours may work
    }
    const Cause death{far, Tick{static_cast<std::uint64_t>(*session.highest_stamp) + 1}};
    if (is_singly_connected(session)) {
        originate({Kind::singly_connected_router, self(), far, death.tick},
                  state_.singly_connected_notices, now);
        return;
    }

    Notice probe{Kind::fail_check, self(), far, death.tick};
    if (!within_rate(own_limits_, probe, now)) {
        return;
    }
    const auto detours =
        links_.detours(far, self(), sessions_.speakers_with_notices(), settings_.hop_limit - 1);
    const auto routes = checks_.begin(death, detours, settings_.probe_timeout, now);
    state_.checks_inconclusive += routes.empty() ? 1 : 0;
    for (const LinkMap::Route& route : routes) {
        probe.route = route;
        probe.hops_left = static_cast<std::uint8_t>(settings_.hop_limit - 1);
        send(sessions_.with(route.front())->id, probe);
        ++state_.fail_checks_sent;
    }
}

bool Notifier::is_singly_connected(const Sessions::Known& session) const {
    return (session.says.sole || !session.negotiated) &&
           !links_.has_other_neighbors(session.speaker, self());
}

std::optional<Trail> Notifier::route_received(NeighborId neighbor, TrailView trail) {
    if (!settings_.enabled) {
        return std::nullopt;
    }
    if (!trail.empty()) {
        sessions_.saw(neighbor, trail.front());
        return std::nullopt;
    }
    // So that a link notice can name the link to a router without RCN.
    const Sessions::Known* session = sessions_.find(neighbor);
    return session == nullptr ? std::nullopt : std::optional{Trail{{session->speaker, unclocked}}};
}

void Notifier::network_lost(const Prefix& prefix) {
    const SequenceTable::Entry* own = engine_.table().find(prefix, self());
    if (settings_.enabled && own != nullptr) {
        lost_networks_[own->cause.tick].push_back(prefix);
    }
}

void Notifier::originate(Notice notice, std::uint64_t& counter, Time now) {
    notice.life = std::chrono::floor<milliseconds>(engine_.settings().hold_time);
    if (engine_.notices().is_news(notice, now) && within_rate(own_limits_, notice, now) &&
        enter(notice, NeighborId::none, false, now)) {
        floods_.push_back({std::move(notice), {}});
        ++counter;
    }
}

void Notifier::originate_network_notices(Time now) {
    for (const auto& [tick, prefixes] : std::exchange(lost_networks_, {})) {
        for (std::span rest{prefixes}; !rest.empty();) {
            const auto some = rest.first(wire::prefixes_that_fit(rest));
            originate({Kind::network, self(), {}, tick, {}, {some.begin(), some.end()}},
                      state_.network_notices, now);
            rest = rest.subspan(some.size());
        }
    }
}

Notifier::Received Notifier::receive(NeighborId from, ByteView body, bool has_marks, Time now) {
    ++state_.messages_received;
    Sessions::Known* session = sessions_.find(from);
    auto decoded = wire::decode_notice(body);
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

    if (notice.cause().speaker == self()) {
        // We know best. For a network notice, hearing its causes does the same.
        ++state_.false_notices;
        chores_.refresh |= notice.kind != Kind::network && engine_.outlive(notice.tick, now);
    } else if (notice.life > milliseconds{1}) {
        // Every hop costs some life, so that no notice can circle for ever.
        floods_.emplace_back(Flood{notice, {from.id}}).notice.life -= milliseconds{1};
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
    if (is_answer && probe.route.empty()) {
        from.says = {probe.sole, probe.graceful};
    } else if (is_answer && probe.originator == self()) {
        const FailChecks::Verdict verdict = checks_.answered(probe);
        state_.routers_found_alive += verdict == FailChecks::Verdict::alive ? 1 : 0;
        state_.checks_inconclusive += verdict == FailChecks::Verdict::unknown ? 1 : 0;
    } else if (const auto onward = forward_probe(probe, self(), from, sessions_);
               onward && within_rate(from.limits, probe, now)) {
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
    outbox_.push_back({to, wire::encode(notice)});
    ++state_.messages_sent;
}

std::vector<Notifier::Message> Notifier::run(Time now) {
    originate_network_notices(now);
    const FailChecks::Ended ended = checks_.take_ended(engine_.notices(), now);
    state_.checks_inconclusive += ended.inconclusive;
    for (const Cause& death : ended.deaths) {
        ++state_.routers_found_dead;
        originate({Kind::multiply_connected_router, self(), death.speaker, death.tick},
                  state_.multiply_connected_notices, now);
    }
    // With notices off everywhere, all go at once.
    chores_.lapsed |= engine_.notices().lapse(settings_.enabled ? now : Time::max());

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
    const auto expiry = engine_.notices().next_expiry();
    const auto deadline = checks_.next_deadline();
    if (expiry && deadline) {
        return std::min(expiry, deadline);
    }
    return expiry ? expiry : deadline;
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
    state.checks_running = checks_.size();
    return state;
}

}  // namespace rcn
