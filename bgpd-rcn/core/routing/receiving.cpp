// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/receiving.h"

namespace rcn {

using Counters = rcn_neighbor_counters;

std::optional<wire::Fault> Receiving::attribute_received(NeighborId from, std::uint8_t flags,
                                                         ByteView value) {
    const auto fault = shared_.update.read(flags, value);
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
    }
}

KeptTrail* Receiving::trail_received(const Prefix& prefix, NeighborId from) {
    const TrailView stamps = shared_.update.attribute().stamps;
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
        causes_.hear(at(dest), causes, from, host_.lately());
    }
}

void Receiving::path_accepted(DestId dest, PathId path, NeighborId from, Change change) {
    const Destination where = at(dest);
    if (change != Change::none) {
        note_change(where, path, change);
        marks_.lift(dest, path, Flag::obsolete, Marks::Outcome::confirmed);
    }
    give_trail(where, path, trail_received(where.prefix, from), change);
}

void Receiving::path_reconsidered(DestId dest, PathId path, KeptTrail* trail, Change change) {
    const Destination where = at(dest);
    if (change != Change::none) {
        note_change(where, path, change);
    }
    give_trail(where, path, trail, change);
}

void Receiving::note_change(const Destination& dest, PathId path, Change change) {
    if (!table_.has(path, Flag::best)) {
        return;
    }
    if (change == Change::worse) {
        selecting_.setback(dest, path);
    }
    journal_.step(dest.id, path, History::What::changed);
}

void Receiving::give_trail(const Destination& dest, PathId path, KeptTrail* trail, Change change) {
    const bool refresh =
        table_.has(path, Flag::best) &&
        calls_for_refresh(stamps(path), view(trail), shared_.update.attribute().replay);
    table_.set_trail(path, trail);
    if ((causes_.check_path(dest, path) || refresh) && change == Change::none) {
        marks_.reselect(dest.id, path);
        causes_.take_fast_path(dest.id, Engine::News::other);
    }
}

}  // namespace rcn
