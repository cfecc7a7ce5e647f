// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/rcn/engine.h"

#include <algorithm>

namespace rcn {

using Counters = rcn_neighbor_counters;
using std::chrono::milliseconds;

namespace {

constexpr milliseconds least_life_of_a_query{500};

// So many causes from one speaker in a hold time make a prefix one that flaps.
constexpr int flaps = 10;

// Every hop costs some life, so that no cause can circle for ever.
RelayedCause relay(const Cause& cause, Time expires, Time now) {
    return {cause, std::chrono::floor<milliseconds>(expires - now) - milliseconds{1}};
}

bool met_a_route(const SequenceTable::Entry* entry) {
    return entry != nullptr && entry->met_a_route;
}

RootCause root_of(const SequenceTable::Entry& entry) {
    const auto kind = entry.by_notice ? RootCause::Kind::network : RootCause::Kind::route;
    return {kind, entry.cause, {}, entry.teller};
}

}  // namespace

Engine::Engine(const Settings& settings, Tick seed, Time now, std::uint64_t hash_seed)
    : clock_(seed, now), table_(hash_seed) {
    configure(settings);
}

void Engine::configure(const Settings& settings) {
    settings_ = settings;
    table_.set_limit(settings.cause_limit);
}

Engine::Heard Engine::hear(const Prefix& prefix, std::span<const RelayedCause> causes,
                           NeighborId teller, bool has_marks, Time now, Source source,
                           bool has_route) {
    Heard heard;
    if (!causes.empty() && !neighbors_[teller].trust.believed(now)) {
        neighbors_.count(teller, &Counters::causes_distrusted, causes.size());
        causes_missing_until_ = now + settings_.hold_time;
        return heard;
    }
    // Oldest first, which leaves the newest at the front of the table.
    for (std::size_t index = causes.size(); index-- > 0;) {
        auto [cause, life] = causes[index];
        const bool about_us = is_about_us(cause);
        cause.run = about_us ? settings_.run : cause.run;
        const SequenceTable::Entry* previous = table_.find(prefix, cause);
        if (life <= Duration::zero()) {
            continue;
        }
        if (previous != nullptr && previous->cause.tick >= cause.tick) {
            heard.new_cause |=
                previous->by_notice && source == Source::update && table_.confirm(prefix, cause);
            continue;
        }
        if (about_us) {
            // One that we forgot, or from a query about our own link notice; or else from before a
            // restart, from a twin, or forged. Refreshing makes it harmless.
            const bool is_false = !may_be_our_own(cause, now);
            neighbors_.count(teller, &Counters::false_causes, is_false ? 1 : 0);
            if (!clock_.catch_up(cause.tick, now)) {
                continue;
            }
            heard.about_us = true;
            heard.is_false |= is_false;
        }
        Time expires = now + std::min<Duration>(life, settings_.hold_time);
        if (previous != nullptr && has_marks) {
            // Or a neighbour could keep a mark for ever by raising the tick.
            expires = std::min(expires, previous->expires);
        }
        const SequenceTable::Entry entry{cause,
                                         teller,
                                         now,
                                         expires,
                                         source == Source::notice,
                                         repeats_after(previous, now),
                                         has_route || met_a_route(previous)};
        if (enter(prefix, entry, now)) {
            history_.caused(prefix, root_of(entry), now);
            neighbors_.count(teller, &Counters::causes_learned);
            heard.new_cause = true;
        }
    }
    return heard;
}

bool Engine::is_obsolete(const Prefix& prefix, TrailView trail) const {
    return cause_against(prefix, trail) != nullptr || notices_.condemning(trail) != nullptr;
}

bool Engine::is_certainly_dead(const Prefix& prefix, TrailView trail) const {
    return notices_.condemning(trail) != nullptr ||
           condemning(table_.entries(prefix), notices_, trail, Evidence::notices) != nullptr;
}

std::optional<Trail> Engine::corrected(const Prefix& prefix, TrailView trail, NeighborId sender) {
    if (trail.empty()) {
        return std::nullopt;
    }
    // If the session is younger than a cause, the sender stands behind this route after it.
    const Time session_start = neighbors_[sender].session_start;
    const Stamp& first = trail.front();
    Tick least = notices_.highest_tick(first, session_start);
    if (const SequenceTable::Entry* entry = table_.find(prefix, {first.speaker, {}, first.run});
        entry != nullptr && entry->heard < session_start) {
        least = std::max(least, entry->cause.tick);
    }
    if (first.tick >= least) {
        return std::nullopt;
    }
    Trail raised(trail.begin(), trail.end());
    raised.front().tick = least;
    return raised;
}

void Engine::name_ourselves(const Prefix& prefix, Time now) {
    const SequenceTable::Entry* previous = own_cause(prefix);
    const Tick tick = clock_.name(previous == nullptr ? Tick{} : previous->cause.tick,
                                  settings_.hold_time / 2, now);
    const Cause cause{settings_.self, tick, settings_.run};
    if (enter(prefix,
              {cause, NeighborId::none, now, now + settings_.hold_time, false,
               repeats_after(previous, now)},
              now)) {
        ++counters_.causes_originated;
    }
}

std::uint8_t Engine::repeats_after(const SequenceTable::Entry* previous, Time now) const {
    if (previous == nullptr) {
        return 0;
    }
    const auto forgiven = (now - previous->heard) * flaps / settings_.hold_time;
    return static_cast<std::uint8_t>(
        std::clamp<Duration::rep>(previous->repeats + 1 - forgiven, 0, flaps));
}

bool Engine::is_flapping(const Prefix& prefix) const {
    return std::ranges::any_of(table_.entries(prefix),
                               [](const auto& entry) { return entry.repeats == flaps; });
}

Stamp Engine::own_stamp(const Prefix& prefix, Time now) const {
    return {settings_.self, clock_.stamp(named_at(prefix), now), settings_.run};
}

// A notice runs ahead of the replacement routes, so by itself it takes no route from a neighbour.
// Even for a lost destination, it waits until bad news has taken ours: it might be false.
bool Engine::is_spared(const Prefix& prefix, const Offer& offer) const {
    // MRAI would hold its replacement.
    if (is_flapping(prefix)) {
        return true;
    }
    const auto entries = table_.entries(prefix);
    if (condemning(entries, notices_, offer.trail, Evidence::updates) != nullptr) {
        return false;
    }
    const bool lost =
        notices_.destination_lost(offer.trail) || cause_against(prefix, offer.trail) != nullptr;
    return !lost || offer.sent_stands;
}

Advice Engine::advise(const Prefix& prefix, Offer offer, Time now) {
    if (offer.only_obsolete && is_spared(prefix, offer)) {
        offer.mark = Offer::Mark::none;
    }
    Flux flux{has_causes(prefix), causes_missing(now)};
    if (flux.has_causes || !notices_.is_empty()) {
        flux.sent_is_obsolete = is_obsolete(prefix, offer.sent);
        flux.trail_is_obsolete = flux.sent_is_obsolete && is_obsolete(prefix, offer.trail);
    }
    Advice advice = rcn::advise(offer, flux);
    advice.urgent = advice.urgent && !settings_.watch_only;
    advice.flush_if_held = advice.flush_if_held && settings_.ghost_flushing;
    const bool is_new = offer.held != Offer::Copy::same_attributes;
    counters_.avoidable += offer.mark == Offer::Mark::watched && is_new ? 1 : 0;
    counters_.refreshes += advice.is_refresh ? 1 : 0;
    counters_.withheld += advice.action == Advice::Action::withdraw ? 1 : 0;
    return advice;
}

bool Engine::withdrawal_is_urgent(const Prefix& prefix, TrailView sent, Time now) const {
    return !settings_.watch_only && (causes_missing(now) || !table_.entries(prefix).empty() ||
                                     notices_.condemning(sent) != nullptr);
}

bool Engine::may_skip_mrai(const Prefix& prefix, TrailView sent, NeighborId neighbor, Duration mrai,
                           Time now) {
    bool granted = !is_flapping(prefix);
    if (!has_causes(prefix)) {
        const NoticeTable::Entry* entry = notices_.condemning(sent);
        granted = neighbors_[neighbor].mrai_pass.grant(
            entry == nullptr ? std::nullopt : std::optional{entry->notice.cause()}, mrai, now);
    }
    neighbors_.count(neighbor, granted ? &Counters::mrai_skips : &Counters::mrai_skips_denied);
    return granted;
}

void Engine::describe(const Outgoing& outgoing, wire::Attribute& attribute, Time now) const {
    const auto entries = table_.entries(outgoing.prefix);
    const bool stamped = outgoing.stamping != Stamping::none;
    attribute.replay = stamped && outgoing.repeat;
    attribute.with_cuts = outgoing.with_cuts;

    attribute.stamps.clear();
    if (stamped) {
        put_stamps(attribute.stamps, own_stamp(outgoing.prefix, now), outgoing.trail,
                   outgoing.stamping);
    }

    attribute.causes.clear();
    if (outgoing.same_attributes) {
        return;  // a repair that plain BGP keeps silent about
    }
    for (const SequenceTable::Entry& entry : entries) {
        RelayedCause relayed = relay(entry.cause, entry.expires, now);
        relayed.cause.run = outgoing.with_cuts ? relayed.cause.run : Run{};
        if (!entry.by_notice && relayed.life > milliseconds::zero()) {
            attribute.causes.push_back(relayed);
        }
    }
}

std::optional<Duration> Engine::fast_path_wait(const Prefix& prefix, TrailView best, News news,
                                               std::optional<Duration> remaining,
                                               std::size_t backlog, Time now) {
    if (settings_.watch_only) {
        return std::nullopt;
    }
    best = clocked(best);
    auto work = FastPath::Work::other_news;
    if (news == News::local_loss) {
        work = FastPath::Work::local_loss;
    } else if (is_obsolete(prefix, last_hop(best))) {
        work = FastPath::Work::origin_failed;
    } else if (news == News::new_cause && table_.entries(prefix).size() > 1 &&
               is_obsolete(prefix, best)) {
        // Otherwise we may have yet to name ourselves, which others are waiting for.
        work = FastPath::Work::further_cause;
    }
    const auto wait = fast_path_.wait_for(work, remaining, backlog, now);
    counters_.fast_selections += wait && wait < remaining ? 1 : 0;
    return wait;
}

std::optional<wire::Attribute> Engine::query(const Prefix& prefix, TrailView trail, Time now) {
    wire::Attribute query{false, {trail.begin(), trail.end()}, {}, prefix};
    const auto consider = [&](const Cause& cause, Time heard, Time expires) {
        const RelayedCause relayed = relay(cause, expires, now);
        if (!bears_on(cause, trail) || relayed.life <= milliseconds::zero()) {
            return;
        }
        if (now < heard + Doubts::patience) {
            doubts_.raise(prefix, now);
        } else if (query.causes.size() < wire::max_causes) {
            query.causes.push_back(relayed);
        }
    };
    for (const SequenceTable::Entry& entry : table_.entries(prefix)) {
        consider(entry.cause, entry.heard, entry.expires);
    }
    // A router that is wrongly taken for dead may be where the flood does not reach.
    for (const Stamp& stamp : trail) {
        if (const NoticeTable::Entry* entry = notices_.router(stamp.speaker)) {
            consider(entry->notice.cause(), entry->heard, entry->expires);
        }
    }
    // Nor does a link notice travel toward the router that it names.
    if (const NoticeTable::Entry* entry = notices_.condemning(trail);
        entry != nullptr && !entry->notice.is_about_a_router()) {
        consider(entry->notice.cause(), entry->heard, entry->expires);
    }
    if (query.causes.empty()) {
        return std::nullopt;
    }
    doubts_.asked(prefix, now);
    ++counters_.queries_sent;
    return query;
}

std::optional<wire::Attribute> Engine::pass_on(wire::Attribute query, TrailView best,
                                               TrailView onward, NeighborId asker, Time now) {
    const bool believed = neighbors_[asker].trust.believed(now);
    neighbors_.count(asker, &Counters::queries_received);
    const bool names_us = std::ranges::any_of(
        query.causes, [&](const RelayedCause& each) { return is_about_us(each.cause); });
    if (!believed || names_us || !condemn(query.causes, onward) || !condemn(query.causes, best)) {
        return std::nullopt;
    }
    std::erase_if(query.causes, [&](const auto& each) { return !bears_on(each.cause, best); });
    // So that a query cannot circle in a routing loop. Mostly the trail shortens, but not at a
    // passive speaker, nor where it was merged. A count of hops would not get past a router of
    // the first release, and the life does.
    if (best.size() >= query.stamps.size()) {
        for (RelayedCause& each : query.causes) {
            each.life = std::min(each.life / 2, 16 * least_life_of_a_query);
            if (each.life < least_life_of_a_query) {
                return std::nullopt;
            }
        }
    }
    query.stamps.assign(best.begin(), best.end());
    ++counters_.queries_sent;
    return query;
}

std::optional<std::pair<Prefix, SequenceTable::Entry>> Engine::pop_expired(Time now) {
    return table_.pop_expired(now);
}

bool Engine::unconfirmed(NeighborId teller, std::size_t marks, Time expired) {
    neighbors_.count(teller, &Counters::marks_expired, marks);
    Neighbor* neighbor = neighbors_.find(teller);
    return marks > 0 && neighbor != nullptr && neighbor->trust.strike(settings_.hold_time, expired);
}

void Engine::forget() {
    table_.clear();
    notices_.clear();
    // Or, with our own causes gone, our stamps could fall below what neighbours still hold.
    clock_.leap();
}

bool Engine::may_be_our_own(const Cause& cause, Time now) const {
    const bool was_forgotten = now < own_causes_until_ && cause.tick <= own_causes_up_to_;
    return was_forgotten || notices_.is_from_own_link_notice(cause);
}

void Engine::expect_own_causes(Time now) {
    own_causes_up_to_ = clock_.value();
    own_causes_until_ = now + settings_.hold_time;
}

void Engine::record_mark(const Prefix& prefix, TrailView trail, const PathSketch& path,
                         bool is_lost, Time now) {
    if (const SequenceTable::Entry* entry = cause_against(prefix, trail)) {
        // The UPDATE that brings a cause also replaces its sender's path.
        const bool is_replaced = !entry->by_notice && entry->teller == path.neighbor;
        history_.condemned(prefix, root_of(*entry), path, !is_lost && !is_replaced,
                           settings_.watch_only, now);
    } else if (const NoticeTable::Entry* notice = notices_.condemning(trail)) {
        history_.condemned(prefix, notice->notice.root_cause(notice->teller), path, !is_lost,
                           settings_.watch_only, now);
    }
}

std::vector<History::Step> Engine::explain(const Prefix& prefix, std::size_t most) const {
    std::vector<History::Step> steps = history_.steps_of(prefix, most);
    for (const SequenceTable::Entry& entry : table_.entries(prefix)) {
        const auto tells_of_it = [&](const History::Step& step) {
            return step.what == History::What::cause && step.root.cause == entry.cause;
        };
        if (!history_.was_cleared_since(entry.heard) && std::ranges::none_of(steps, tells_of_it)) {
            steps.insert(steps.begin(),
                         {prefix, History::What::cause, false, entry.heard, root_of(entry), {}});
        }
    }
    return steps;
}

int Engine::longest_explained(const Prefix& address) const {
    const int with_steps = history_.longest_covering(address);
    for (int length = address.length; length > with_steps; --length) {
        if (!table_.entries(address.shortened_to(static_cast<std::uint8_t>(length))).empty()) {
            return length;
        }
    }
    return with_steps;
}

void Engine::clear_counters() {
    counters_ = {};
    neighbors_.clear_counters();
    history_.counts() = {};
}

rcn_counters& Engine::counters() {
    counters_.neighbors = neighbors_.totals();
    return counters_;
}

bool Engine::enter(const Prefix& prefix, const SequenceTable::Entry& entry, Time now) {
    const auto entered = table_.enter(prefix, entry);
    last_cause_ = now;
    if (entered == SequenceTable::Entered::full) {
        neighbors_.count(entry.teller, &Counters::causes_dropped);
        causes_missing_until_ = now + settings_.hold_time;
    }
    return entered == SequenceTable::Entered::yes;
}

Tick Engine::named_at(const Prefix& prefix) const {
    const SequenceTable::Entry* own = own_cause(prefix);
    return own == nullptr ? Tick{} : own->cause.tick;
}

}  // namespace rcn
