// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/journal.h"

namespace rcn {

using What = History::What;
using Kind = RootCause::Kind;

namespace {

Kind kind_of_setback(const Source& source) {
    if (!source.is_lost) {
        return Kind::worse_route;
    }
    if (source.neighbor == NeighborId::none) {
        return Kind::local_withdrawal;
    }
    return source.is_up ? Kind::plain_withdrawal : Kind::session_down;
}

}  // namespace

void Journal::step(DestId dest, PathId path, What what) {
    History& history = engine_.history();
    if ((config_.has_neighbors || rcn_uses_assertions(&config_)) &&
        history.takes_step(host_.lately())) {
        history.add({table_.prefix(dest), what, false, host_.now(), {}, table_.sketch(path)});
    }
}

void Journal::obsolete(const Destination& dest, PathId path) {
    const Source source = table_.source(path);
    PathSketch sketch{source.neighbor, {}, false};
    Time now = host_.lately();
    // The AS path is far away in memory.
    if (engine_.history().has_room(now)) {
        sketch = table_.sketch(path);
        now = host_.now();
    }
    engine_.record_mark(dest.prefix, stamps(path), sketch, source.is_lost, now);
    host_.report(Report::history_changed, source.neighbor, dest.id);
}

void Journal::infeasible(const Destination& dest, PathId path, NeighborId conflicts_with) {
    const Time now = host_.now();
    if (engine_.history().takes_step(now)) {
        engine_.history().add({dest.prefix,
                               What::infeasible,
                               config_.assertions.watch_only,
                               now,
                               {.neighbor = conflicts_with},
                               table_.sketch(path)});
    }
}

void Journal::setback(const Destination& dest, PathId path) {
    const Source source = table_.source(path);
    const Cause own{engine_.settings().self, engine_.clock(), engine_.settings().run};
    engine_.history().caused(dest.prefix, {kind_of_setback(source), own, {}, source.neighbor},
                             host_.lately());
    host_.report(Report::named_ourselves, source.neighbor, dest.id);
}

What Journal::fate_of(PathId old_best) const {
    const Source source = table_.source(old_best);
    if (!source.is_lost) {
        return What::displaced;
    }
    return table_.has(old_best, Flag::gone) && kind_of_setback(source) != Kind::session_down
               ? What::withdrawn
               : What::lost;
}

void Journal::selection(DestId dest, PathId old_best, PathId best) {
    if (engine_.history().skips_selection(old_best == PathId::none, table_.selections_waiting(),
                                          host_.lately())) {
        return;
    }
    const bool left_one = old_best != best && old_best != PathId::none;
    if (left_one) {
        step(dest, old_best, fate_of(old_best));
    }
    if (best != PathId::none && (best != old_best || table_.has(best, Flag::changed))) {
        step(dest, best, What::chosen);
    } else if (left_one) {
        step(dest, old_best, What::unreachable);
    } else if (best != PathId::none && !config_.watch_only && table_.has(best, Flag::revisit) &&
               table_.has(best, Flag::obsolete)) {
        step(dest, best, What::kept);
    }
}

}  // namespace rcn
