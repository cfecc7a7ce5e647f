// SPDX-License-Identifier: GPL-2.0-or-later
// What a speaker remembers about each neighbour.
#pragma once

#include "core/base/counters.h"
#include "core/base/memory.h"
#include "core/rcn/trust.h"

namespace rcn {

struct Neighbor {
    Time session_start = Time::min();
    Trust trust;
    MraiPass mrai_pass;
    RateLimit complaints;
    rcn_neighbor_counters counters{};

    bool may_complain(Time now) { return complaints.take(5, std::chrono::minutes{1}, now); }
};

class Neighbors {
public:
    using Counter = std::uint64_t rcn_neighbor_counters::*;

    Neighbor& operator[](NeighborId id) { return known_[id]; }

    // For ids that were stored, whose neighbour may have been forgotten since.
    Neighbor* find(NeighborId id) {
        const auto place = known_.find(id);
        return place == known_.end() ? nullptr : &place->second;
    }

    void forget(NeighborId id) { known_.erase(id); }

    void count(NeighborId id, Counter counter, std::uint64_t amount = 1) {
        totals_.*counter += amount;
        if (Neighbor* neighbor = find(id)) {
            neighbor->counters.*counter += amount;
        }
    }

    void meet_and_count(NeighborId id, Counter counter) {
        known_.try_emplace(id);
        count(id, counter);
    }

    void clear_counters() {
        totals_ = {};
        for (auto& [id, neighbor] : known_) {
            neighbor.counters = {};
        }
    }

    [[nodiscard]] const rcn_neighbor_counters& totals() const { return totals_; }

private:
    counted::HashMap<Memory::neighbors, NeighborId, Neighbor> known_;
    rcn_neighbor_counters totals_{};
};

}  // namespace rcn
