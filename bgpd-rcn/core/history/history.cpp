// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/history/history.h"

#include <algorithm>

#include "core/base/pacing.h"

namespace rcn {

using Kind = RootCause::Kind;

// Steps in one second. More would cost a table's loss a tenth of its time, only to be pushed out.
constexpr std::size_t least_quota = 10'000;

PathSketch::PathSketch(NeighborId source, AsPathView as_path, bool has_more)
    : neighbor(source),
      length(static_cast<std::uint8_t>(std::min(as_path.size(), hops.size()))),
      shortened(has_more || as_path.size() > hops.size()) {
    std::ranges::copy(as_path.first(length), hops.begin());
}

void History::configure(Limits limits) {
    limits_ = limits;
    trim();
}

void History::clear(Time now) {
    cleared_at_ = now;
    by_key_.clear();
    touched_ = nullptr;
    events_.clear();
    steps_.clear();
    forgotten_until_.reset();
}

void History::announced(const RootCause& root, Time now) { touch(root, now); }

void History::caused(const Prefix& prefix, const RootCause& root, Time now) {
    if (Event* event = touch(root, now)) {
        if (event->prefixes++ == 0) {
            event->first_prefix = prefix;
        }
        event->last_prefix = prefix;
    }
    if (takes_step(now)) {
        add({prefix, What::cause, false, now, root, {}});
    }
}

void History::condemned(const Prefix& prefix, const RootCause& root, const PathSketch& path,
                        bool skipped, bool watch_only, Time now) {
    Event* event = touch(root, now);
    const bool lists_no_prefixes = root.kind == Kind::link || root.kind == Kind::router;
    if (event != nullptr && lists_no_prefixes &&
        (event->prefixes == 0 || event->last_prefix != prefix)) {
        caused(prefix, root, now);
    }
    if (!skipped) {
        return;
    }
    if (event != nullptr) {
        ++(watch_only ? event->paths_avoidable : event->paths_skipped);
    }
    if (takes_step(now)) {
        add({prefix, What::obsolete, watch_only, now, event != nullptr ? event->root : root, path});
    }
}

std::vector<History::Step> History::steps_of(const Prefix& prefix, std::size_t most) const {
    std::vector<Step> found;
    for (auto step = steps_.rbegin(); step != steps_.rend() && found.size() < most; ++step) {
        if (step->prefix == prefix) {
            found.push_back(*step);
        }
    }
    std::ranges::reverse(found);
    for (auto step = found.begin(); step != found.end(); ++step) {
        if (step->what == What::rerouted) {
            const auto is_later = [time = step->time](const Step& each) {
                return each.time > time;
            };
            std::rotate(std::find_if(found.begin(), step, is_later), step, step + 1);
        }
    }
    return found;
}

int History::longest_covering(const Prefix& prefix) const {
    int longest = -1;
    for (const Step& step : steps_) {
        if (const std::uint8_t length = step.prefix.length;
            length > longest && length <= prefix.length &&
            prefix.shortened_to(length) == step.prefix) {
            longest = length;
        }
    }
    return longest;
}

std::vector<History::Event> History::take_news() {
    std::vector<Event> news;
    for (Event& event : events_) {
        if (event.changed) {
            news.push_back(event);
            event.changed = false;
            event.reported = true;
        }
    }
    return news;
}

History::Key History::key_of(const RootCause& root) {
    const bool is_link = root.kind == Kind::link;
    return {root.cause.speaker, root.cause.tick,
            is_link || root.kind == Kind::router ? root.kind : Kind::route,
            is_link ? root.other : Speaker{}};
}

History::Event* History::touch(const RootCause& root, Time now) {
    if (limits_.events == 0) {
        return nullptr;
    }
    if (touched_ == nullptr || key_of(touched_->root) != key_of(root)) {
        const auto [place, is_new] = by_key_.try_emplace(key_of(root));
        if (is_new) {
            place->second = &events_.emplace_back(Event{++last_id_, root, now, now});
            ++counts_.events;
            trim();
        }
        touched_ = place->second;
    }
    touched_->last_seen = now;
    touched_->changed = true;
    return touched_;
}

bool History::takes_step(Time now) {
    if (limits_.steps == 0) {
        return false;
    }
    if (now >= quota_ends_) {
        quota_ends_ = now + std::chrono::seconds{1};
        quota_ = std::max(least_quota, limits_.steps / 5);
    }
    if (quota_ == 0) {
        drop_step(now);
        return false;
    }
    --quota_;
    return true;
}

bool History::skips_selection(bool is_first_route, std::size_t backlog, Time now) {
    const bool is_loading = is_loading_ || !FastPath::is_light(backlog);
    is_loading_ = is_loading && backlog > 1;
    if (!is_loading || !is_first_route || limits_.steps == 0) {
        return false;
    }
    drop_step(now);
    return true;
}

void History::add(const Step& step) {
    if (limits_.steps > 0) {
        steps_.push_back(step);
        trim();
    }
}

void History::trim() {
    for (; events_.size() > limits_.events; events_.pop_front()) {
        if (events_.front().changed) {
            ++counts_.events_missed;
            ++missed_;
        }
        by_key_.erase(key_of(events_.front().root));
        touched_ = nullptr;
    }
    for (; steps_.size() > limits_.steps; steps_.pop_front()) {
        drop_step(steps_.front().time);
    }
}

void History::drop_step(Time time) {
    forgotten_until_ = std::max(forgotten_until_.value_or(time), time);
    ++counts_.steps_dropped;
}

}  // namespace rcn
