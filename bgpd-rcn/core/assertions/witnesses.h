// SPDX-License-Identifier: GPL-2.0-or-later
// What our neighbouring ASes say about one prefix, and the paths that contradict it.
#pragma once

#include <memory_resource>
#include <optional>
#include <unordered_map>

#include "core/base/as_path.h"
#include "core/base/trail.h"

namespace rcn {

// The router by which a route entered an AS, which tells its logical ASes apart.
std::optional<std::uint32_t> entry_router(TrailView trail, std::uint32_t asn);

class Witnesses {
public:
    struct Word {
        NeighborId neighbor = NeighborId::none;
        std::uint32_t asn = 0;
        std::size_t sessions_with_as = 0;
        AsPathView path{};  // from that AS on; empty if it has lost its route
        std::optional<std::uint32_t> entry_router{};
        bool changed = false;
        bool denies = false;  // it has left `path`, for a route that we do not know
    };

    explicit Witnesses(std::pmr::memory_resource* memory) : by_as_(memory), by_entry_(memory) {}

    void add(const Word& word);

    // Appends one neighbour for each AS that the path contradicts, where either side has changed.
    void find_conflicts(AsPathView path, TrailView trail, bool changed,
                        std::vector<NeighborId>& conflicts) const;

private:
    struct Consensus {
        Word first{};
        std::size_t voices = 0;
        bool split = false;
        bool changed = false;
        bool names_entry = false;

        void add(const Word& word);
    };

    [[nodiscard]] const Consensus* speaking_for(std::uint32_t asn, TrailView trail) const;

    std::pmr::unordered_map<std::uint32_t, Consensus> by_as_;
    std::pmr::unordered_map<std::uint64_t, Consensus> by_entry_;
};

}  // namespace rcn
