// SPDX-License-Identifier: GPL-2.0-or-later
// What the reactor's parts share.
#pragma once

#include "core/base/config.h"
#include "core/notices/notifier.h"
#include "core/reroute/classes.h"
#include "core/routing/host.h"
#include "core/wire/reception.h"

namespace rcn {

struct Shared {
    Table& table;
    Host& host;
    Fib& fib;
    Engine engine;
    TrailKeeper trails;
    Classes classes;
    Notifier notifier{engine, trails.links()};
    rcn_config config{};
    UpdateReader update{};
    bool is_sweeping = false;
    Time walks_wait_until{};  // for a reroute to get through
    Fib::Terms terms{};
    rcn_reroute_state reroute_state{};
};

class Part {
public:
    explicit Part(Shared& shared)
        : shared_(shared),
          table_(shared.table),
          host_(shared.host),
          engine_(shared.engine),
          config_(shared.config) {}

protected:
    [[nodiscard]] Destination at(DestId dest) const { return {dest, table_.prefix(dest)}; }
    [[nodiscard]] Paths paths(DestId dest) const { return {table_, dest}; }
    [[nodiscard]] Sents sents(DestId dest) const { return {table_, dest}; }
    [[nodiscard]] PathId best_of(DestId dest) const { return table_.first_with(dest, Flag::best); }
    // Empty for no path.
    [[nodiscard]] TrailView stamps(PathId path) const {
        return path == PathId::none ? TrailView{} : view(table_.trail(path));
    }
    // With its ties.
    [[nodiscard]] TrailView onward(PathId best) const { return view(guarded(table_.trail(best))); }
    // What was sent with this trail may be obsolete at the neighbour.
    [[nodiscard]] bool is_condemned(const Prefix& prefix, const KeptTrail* sent) const {
        return sent == shared_.trails.outgrown() ? engine_.has_causes(prefix)
                                                 : engine_.is_obsolete(prefix, view(sent));
    }
    [[nodiscard]] bool is_lost(PathId path) const { return table_.source(path).is_lost; }
    [[nodiscard]] bool lives_on(PathId path) const {
        return !table_.has(path, Flag::gone) && !table_.has(path, Flag::stale);
    }

    void wake_at(Timer timer, std::optional<Time> due) const {
        if (due) {
            host_.wake_at(timer, *due);
        }
    }
    // For a timer that has done so many small things.
    [[nodiscard]] bool should_yield(std::size_t done) const {
        return done % 256 == 0 && host_.should_yield();
    }

    Shared& shared_;
    Table& table_;
    Host& host_;
    Engine& engine_;
    const rcn_config& config_;
};

}  // namespace rcn
