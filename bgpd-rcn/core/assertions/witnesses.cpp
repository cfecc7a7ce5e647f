// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/assertions/witnesses.h"

namespace rcn {
namespace {

std::uint64_t logical_as(std::uint32_t asn, std::uint32_t entry) {
    return std::uint64_t{asn} << 32U | entry;
}

}  // namespace

std::optional<std::uint32_t> entry_router(TrailView trail, std::uint32_t asn) {
    const auto first = std::find_if(trail.rbegin(), trail.rend(),
                                    [&](const Stamp& stamp) { return stamp.speaker.asn == asn; });
    const bool is_certain = first != trail.rend() &&
                            stands_alone(trail, static_cast<std::size_t>(trail.rend() - first) - 1);
    return is_certain ? std::optional{first->speaker.router_id} : std::nullopt;
}

void Witnesses::Consensus::add(const Word& word) {
    if (voices++ == 0) {
        first = word;
    }
    split = split || first.denies != word.denies || !same_route(first.path, word.path);
    changed = changed || word.changed;
    names_entry = names_entry || word.entry_router.has_value();
}

void Witnesses::add(const Word& word) {
    by_as_[word.asn].add(word);
    if (word.entry_router) {
        by_entry_[logical_as(word.asn, *word.entry_router)].add(word);
    }
}

const Witnesses::Consensus* Witnesses::speaking_for(std::uint32_t asn, TrailView trail) const {
    const auto found = by_as_.find(asn);
    if (found == by_as_.end()) {
        return nullptr;
    }
    const Consensus& whole = found->second;
    if (const auto entry = whole.names_entry ? entry_router(trail, asn) : std::nullopt) {
        const auto part = by_entry_.find(logical_as(asn, *entry));
        return part == by_entry_.end() || part->second.split ? nullptr : &part->second;
    }
    // A silent session may lead to a part of the AS that knows better.
    return whole.split || whole.voices < whole.first.sessions_with_as ? nullptr : &whole;
}

void Witnesses::find_conflicts(AsPathView path, TrailView trail, bool changed,
                               std::vector<NeighborId>& conflicts) const {
    // The first AS speaks for itself, and so does the first mention of one that comes again.
    for (AsPathView rest = next_hops(path); !rest.empty(); rest = next_hops(rest)) {
        const Consensus* said = speaking_for(rest.front(), trail);
        if (said != nullptr && (changed || said->changed) &&
            same_route(said->first.path, rest) == said->first.denies &&
            from_as(path, rest.front()).size() == rest.size()) {
            conflicts.push_back(said->first.neighbor);
        }
    }
}

}  // namespace rcn
