// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/receiving.h"

namespace rcn {

using Counters = rcn_neighbor_counters;

std::optional<wire::Fault> Receiving::attribute_received(NeighborId from, std::uint8_t flags,
                                                         ByteView value, bool has_cuts) {
    const auto fault = shared_.update.read(flags, value, has_cuts);
    act_on_attribute(from,
                     fault ? &Counters::attributes_discarded : &Counters::attributes_received);
    return fault;
}

void Receiving::attribute_received(NeighborId from, const wire::Attribute& attribute) {
    shared_.update.accept(attribute);
    act_on_attribute(from, &Counters::attributes_received);
}

void Receiving::act_on_attribute(NeighborId from, Neighbors::Counter counter) {
    engine_.neighbors().meet_and_count(from, counter);
    notices_.stamps_received(shared_.update.attribute().stamps);
    if (const auto query = shared_.update.take_query()) {
        queries_.received(from, *query);
    } else {
        notices_.notifier().update_received(from, shared_.update.attribute().stamps);
    }
}

KeptTrail* Receiving::trail_received(const Prefix& prefix, NeighborId from) {
    return keep_received(prefix, from, shared_.update.attribute().stamps);
}

KeptTrail* Receiving::keep_received(const Prefix& prefix, NeighborId from, TrailView stamps) {
    auto other = notices_.notifier().route_received(from, stamps);
    if (!other) {
        other = engine_.corrected(prefix, stamps, from);
    }
    return shared_.trails.keep(other ? *other : stamps);
}

void Receiving::route_received(DestId dest, NeighborId from, const std::optional<Claim>& claim) {
    if (claim && rcn_uses_assertions(&config_)) {
        const Destination where = at(dest);
        feasibility_.route_received(where, from, claim->replaced, claim->as_path,
                                    view(trail_received(where.prefix, from)));
    }
    if (const auto& causes = shared_.update.attribute().causes; !causes.empty()) {
        causes_.hear(at(dest), causes, from, host_.lately(), Causes::Came::with_route);
    }
}

void Receiving::path_accepted(DestId dest, PathId path, NeighborId from, const Change& change) {
    const Destination where = at(dest);
    const TrailRef trail = trail_received(where.prefix, from);
    if (change.kind == Change::Kind::none) {
        renew_trail(where, path, trail.get(), !shared_.update.attribute().replay);
        if (!shared_.update.attribute().causes.empty() && table_.has(path, Flag::obsolete)) {
            causes_.doubt(where.prefix);
        }
        return;
    }
    note_change(where, path, trail.get(), change);
    marks_.lift(dest, path, Flag::obsolete, Marks::Outcome::confirmed);
    ways_.replace_own(path, trail.get());
    // To keep this as the best would be to switch to an obsolete route.
    if (causes_.check_path(where, path)) {
        marks_.sink(path);
    }
}

void Receiving::path_reconsidered(DestId dest, PathId path, KeptTrail* trail,
                                  const Change& change) {
    const Destination where = at(dest);
    const TrailRef kept = own(trail);
    if (change.kind == Change::Kind::none) {
        renew_trail(where, path, kept.get(), false);
        return;
    }
    note_change(where, path, kept.get(), change);
    ways_.replace_own(path, kept.get());
    causes_.check_path(where, path);
}

void Receiving::note_change(const Destination& dest, PathId path, KeptTrail* trail,
                            const Change& change) {
    if (!table_.has(path, Flag::best)) {
        return;
    }
    if (change.kind == Change::Kind::worse) {
        naming_.worsened(dest, path, change.as_path, view(trail));
    }
    journal_.step(dest.id, path, History::What::changed);
}

void Receiving::renew_trail(const Destination& dest, PathId path, KeptTrail* trail, bool is_news) {
    const TrailRef replaced = own(table_.trail(path));
    const PathId best = replaced.get() == trail ? PathId::none : best_of(dest.id);
    const bool concerns_best = best != PathId::none && !is_lost(best);
    const TrailRef before = concerns_best ? table_.trail(best) : nullptr;
    ways_.replace_own(path, trail);
    const bool has_moved = causes_.check_path(dest, path);
    // A path with no trail so far is mostly a new one, and on its way to selection.
    if (concerns_best && (replaced.get() != nullptr || path == best)) {
        ways_.bundle(dest.id, best);
        classifying_.trail_changed(dest.id);
        refreshing_.trail_changed(dest, best, before.get());
        if (is_news && (path == best || ways_.is_merged(path, best))) {
            pass_news_on(dest.id, best, view(replaced.get()));
        }
        if (refreshing_.is_urgent(dest, best)) {
            marks_.reselect(dest.id, best);
            causes_.take_fast_path(dest.id, Engine::News::other);
        }
    }
    if (has_moved) {
        marks_.reselect(dest.id, path);
        causes_.take_fast_path(dest.id, Engine::News::other);
    }
}

// A refresh brings no cause (rule 4), but routers further on may have heard it by another way.
void Receiving::pass_news_on(DestId dest, PathId best, TrailView replaced) {
    for (const SentId sent : sents(dest)) {
        const TrailView told = view(table_.trail(sent));
        if (!told.empty() && stands_behind(replaced, told) &&
            !ways_.stand_behind(dest, best, told)) {
            table_.set_trail(sent, shared_.trails.overtaken());
        }
    }
}

std::optional<wire::Fault> Receiving::trail_list_received(NeighborId from, ByteView body) {
    const auto decoded = wire::decode_trail_list(body);
    if (const auto* fault = std::get_if<wire::Fault>(&decoded)) {
        engine_.neighbors().meet_and_count(from, &Counters::trail_lists_discarded);
        return *fault;
    }
    engine_.neighbors().meet_and_count(from, &Counters::trail_lists_received);
    for (const auto& [stamps, prefixes] : *std::get_if<0>(&decoded)) {
        notices_.stamps_received(stamps);
        for (const Prefix& prefix : prefixes) {
            if (const DestId dest = table_.find(prefix); dest != DestId::none) {
                take_listed_trail({dest, prefix}, from, keep_received(prefix, from, stamps));
            }
        }
    }
    return std::nullopt;
}

void Receiving::take_listed_trail(const Destination& dest, NeighborId from, const TrailRef& trail) {
    table_.set_unfiltered_trail(dest.id, from, trail.get());
    for (const PathId path : paths(dest.id)) {
        if (table_.source(path).neighbor == from && table_.received_route(path)) {
            renew_trail(dest, path, trail.get(), false);
            return;
        }
    }
}

}  // namespace rcn
