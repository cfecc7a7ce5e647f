// SPDX-License-Identifier: GPL-2.0-or-later
// Root cause notification for one speaker. It knows no paths: core/routing/ applies it to them.
// After Pei, Azuma, Massey and Zhang, "BGP-RCN: improving BGP convergence through root cause
// notification"; the rule numbers are those of docs/architecture.md.
#pragma once

#include "core/history/history.h"
#include "core/rcn/advertising.h"
#include "core/rcn/condemning.h"
#include "core/rcn/cuts.h"
#include "core/rcn/doubts.h"
#include "core/rcn/neighbors.h"
#include "core/rcn/notice_table.h"
#include "core/rcn/sequence_table.h"
#include "core/rcn/speaker_clock.h"
#include "core/wire/wire.h"

namespace rcn {

struct Settings {
    Speaker self{};
    Duration hold_time{};
    std::size_t cause_limit = 0;
    bool watch_only = false;  // causes travel as ever, but shorten no wait
    bool ghost_flushing = false;
    Run run = 0;
};

// One prefix of an UPDATE that is being built.
struct Outgoing {
    Prefix prefix{};
    Stamping stamping = Stamping::none;  // none in a withdrawal
    TrailView trail{};
    bool same_attributes = false;  // as the neighbour already has
    bool repeat = false;           // its ticks are no news to the neighbour
    bool with_cuts = false;
};

class Engine {
public:
    struct Heard {
        bool new_cause = false;  // check the prefix's paths again
        bool about_us = false;   // all that we sent for it is overtaken
        bool is_false = false;   // and we never said so
    };

    enum class Source { update, notice };
    enum class News { local_loss, new_cause, other };

    Engine(const Settings& settings, Tick seed, Time now, std::uint64_t hash_seed = 0);
    void configure(const Settings& settings);

    // Rule 1. `has_marks` says that some path of the prefix is obsolete already.
    Heard hear(const Prefix& prefix, std::span<const RelayedCause> causes, NeighborId teller,
               bool has_marks, Time now, Source source = Source::update, bool has_route = true);
    // By a cause or by a notice.
    [[nodiscard]] bool is_obsolete(const Prefix& prefix, TrailView trail) const;
    // By notices alone, which is reason enough to leave a best path (rule 2).
    [[nodiscard]] bool is_certainly_dead(const Prefix& prefix, TrailView trail) const;
    // One of those that make the trail obsolete, if any.
    [[nodiscard]] const SequenceTable::Entry* cause_against(const Prefix& prefix,
                                                            TrailView trail) const {
        return condemning(table_.entries(prefix), notices_, trail, Evidence::any);
    }
    [[nodiscard]] bool has_cause_that_met_a_route(const Prefix& prefix) const {
        return std::ranges::any_of(table_.entries(prefix), &SequenceTable::Entry::met_a_route);
    }
    [[nodiscard]] bool has_fresh_cause(const Prefix& prefix, Time now) const {
        const auto entries = table_.entries(prefix);
        return !entries.empty() && now < entries.front().heard + aftermath;
    }
    [[nodiscard]] bool has_any_fresh_cause(Time now) const {
        return now < last_cause_ + Doubts::patience;
    }
    [[nodiscard]] bool has_causes(const Prefix& prefix) const {
        return !table_.entries(prefix).empty();
    }

    // The trail to keep instead of a received one, if its sender's clock has gone back.
    std::optional<Trail> corrected(const Prefix& prefix, TrailView trail, NeighborId sender);

    // Rule 3. That overtakes all that we sent for the prefix.
    void name_ourselves(const Prefix& prefix, Time now);
    [[nodiscard]] const SequenceTable::Entry* own_cause(const Prefix& prefix) const {
        return table_.find(prefix, {settings_.self, {}, settings_.run});
    }
    [[nodiscard]] bool is_about_us(const Cause& cause) const {
        return same_clock(cause, Cause{settings_.self, {}, settings_.run});
    }
    [[nodiscard]] Stamp own_stamp(const Prefix& prefix, Time now) const;

    Advice advise(const Prefix& prefix, Offer offer, Time now);
    // `sent` is the trail behind what the neighbour has.
    [[nodiscard]] bool withdrawal_is_urgent(const Prefix& prefix, TrailView sent, Time now) const;
    bool may_skip_mrai(const Prefix& prefix, TrailView sent, NeighborId neighbor, Duration mrai,
                       Time now);

    // Rule 4: fills in what this prefix alone would carry.
    void describe(const Outgoing& outgoing, wire::Attribute& attribute, Time now) const;

    // False if all waits stay as they are for a backlog of so many prefixes.
    [[nodiscard]] bool allows_fast_path(std::size_t backlog) const {
        return !settings_.watch_only && FastPath::is_in_reach(backlog);
    }
    // Whether an UPDATE for the prefix must not wait in TCP, though it would fill segments better.
    [[nodiscard]] bool sends_at_once(const Prefix& prefix, std::size_t backlog) const {
        return allows_fast_path(backlog) && (FastPath::is_light(backlog) || has_causes(prefix));
    }
    FastPath& fast_path() { return fast_path_; }
    // The wait before selection for a prefix whose best path has this trail, if it changes.
    std::optional<Duration> fast_path_wait(const Prefix& prefix, TrailView best, News news,
                                           std::optional<Duration> remaining, std::size_t backlog,
                                           Time now);
    std::optional<Duration> longer_wait(Duration remaining, Time now) {
        const auto wait = fast_path_.linger(remaining, now);
        counters_.slow_selections += wait ? 1 : 0;
        return wait;
    }

    // Rule 7. A mark that lasts may be false, and the speaker that it names may not know.
    Doubts& doubts() { return doubts_; }
    // What to ask the neighbour that gave us an obsolete path, once it has had time to speak.
    std::optional<wire::Attribute> query(const Prefix& prefix, TrailView trail, Time now);
    // What to ask the source of our best path in turn. If nothing, hear() the query's causes.
    // `onward` is the trail that we would send today.
    std::optional<wire::Attribute> pass_on(wire::Attribute query, TrailView best, TrailView onward,
                                           NeighborId asker, Time now);

    std::optional<std::pair<Prefix, SequenceTable::Entry>> pop_expired(Time now);
    // Only its expiry freed these marks of the teller's. True if we stop believing the teller.
    bool unconfirmed(NeighborId teller, std::size_t marks, Time expired);

    // Forgets every cause and notice, and blames nobody. The caller checks its paths again.
    void forget();
    // Ours are about to be forgotten, and neighbours may yet bring them back.
    void expect_own_causes(Time now);

    // The path has just been marked as obsolete.
    void record_mark(const Prefix& prefix, TrailView trail, const PathSketch& path, bool is_lost,
                     Time now);
    // The history's steps, after any live cause that a busy history has lost.
    [[nodiscard]] std::vector<History::Step> explain(const Prefix& prefix, std::size_t most) const;
    // The length of the longest prefix that covers the address and has a story, or -1.
    [[nodiscard]] int longest_explained(const Prefix& address) const;
    History& history() { return history_; }

    [[nodiscard]] const SequenceTable& table() const { return table_; }
    [[nodiscard]] const Settings& settings() const { return settings_; }
    [[nodiscard]] Tick clock() const { return clock_.value(); }
    Tick leap() { return clock_.leap(); }
    bool outlive(Tick tick, Time now) { return clock_.outlive(tick, now); }
    [[nodiscard]] const NoticeTable& notices() const { return notices_; }
    NoticeTable& notices() { return notices_; }
    Neighbors& neighbors() { return neighbors_; }
    rcn_counters& counters();
    void clear_counters();

private:
    // What comes later than this after a cause is hardly part of its repair.
    static constexpr Duration aftermath = std::chrono::milliseconds{200};

    bool enter(const Prefix& prefix, const SequenceTable::Entry& entry, Time now);
    [[nodiscard]] bool is_spared(const Prefix& prefix, const Offer& offer) const;
    [[nodiscard]] std::uint8_t repeats_after(const SequenceTable::Entry* previous, Time now) const;
    [[nodiscard]] bool is_flapping(const Prefix& prefix) const;
    [[nodiscard]] bool may_be_our_own(const Cause& cause, Time now) const;
    [[nodiscard]] Tick named_at(const Prefix& prefix) const;
    [[nodiscard]] bool causes_missing(Time now) const { return now < causes_missing_until_; }

    Settings settings_;
    SpeakerClock clock_;
    SequenceTable table_;
    NoticeTable notices_;
    Neighbors neighbors_;
    Doubts doubts_;
    History history_;
    FastPath fast_path_;
    Time last_cause_ = Time::min();
    Time causes_missing_until_ = Time::min();
    Tick own_causes_up_to_{};
    Time own_causes_until_ = Time::min();
    rcn_counters counters_{};
};

}  // namespace rcn
