// SPDX-License-Identifier: GPL-2.0-or-later
// A hash table by prefix whose items lie in one array, in order of arrival. A whole table's
// prefixes are looked up in that order again and again, which node-based maps make slow.
#pragma once

#include <cstring>
#include <vector>

#include "core/types.h"

namespace rcn {

// A secret seed keeps a neighbour from choosing prefixes that collide.
struct PrefixHash {
    std::uint64_t seed = 0;

    std::size_t operator()(const Prefix& prefix) const {
        std::array<std::uint64_t, 2> halves{};
        std::memcpy(halves.data(), prefix.address.data(), sizeof halves);
        std::uint64_t hash = seed + prefix.length;
        for (const std::uint64_t half : halves) {
            hash = (hash ^ half) * 0x9e3779b97f4a7c15;
            hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93;
            hash ^= hash >> 32;
        }
        return hash;
    }
};

template <typename Value>
class PrefixMap {
public:
    // Valid until its item is erased.
    using Index = std::uint32_t;
    static constexpr Index none = UINT32_MAX;

    explicit PrefixMap(PrefixHash hash) : hash_(hash) {}

    [[nodiscard]] Index find(const Prefix& prefix) const {
        Index index = size_ == 0 ? none : buckets_[bucket_of(prefix)];
        while (index != none && items_[index].prefix != prefix) {
            index = items_[index].chained;
        }
        return index;
    }

    // The prefix must not be there yet.
    Index insert(const Prefix& prefix) {
        if (free_ == none) {
            grow();
        }
        const Index index = free_;
        free_ = items_[index].chained;
        items_[index] = {prefix};
        chain(index);
        ++size_;
        return index;
    }

    void erase(Index index) {
        Index* link = &buckets_[bucket_of(items_[index].prefix)];
        while (*link != index) {
            link = &items_[*link].chained;
        }
        *link = items_[index].chained;
        items_[index].chained = free_;
        free_ = index;
        --size_;
    }

    [[nodiscard]] const Prefix& prefix(Index index) const { return items_[index].prefix; }
    Value& operator[](Index index) { return items_[index].value; }
    const Value& operator[](Index index) const { return items_[index].value; }

    // Erasing frees no memory: copy what is left into a new map.
    [[nodiscard]] bool is_mostly_empty() const { return items_.size() > 1024 + 16 * size_; }
    [[nodiscard]] PrefixHash hash() const { return hash_; }

private:
    struct Item {
        Prefix prefix{};
        Index chained = none;  // the next in its bucket, or the next that is free
        Value value{};
    };

    [[nodiscard]] std::size_t bucket_of(const Prefix& prefix) const {
        return hash_(prefix) & (buckets_.size() - 1);
    }

    void chain(Index index) {
        Index& first = buckets_[bucket_of(items_[index].prefix)];
        items_[index].chained = first;
        first = index;
    }

    void grow() {
        if (items_.size() * 2 >= buckets_.size()) {
            buckets_.assign(std::max<std::size_t>(2, buckets_.size() * 4), none);
            for (Index index = 0; index < items_.size(); ++index) {
                chain(index);
            }
        }
        free_ = static_cast<Index>(items_.size());
        items_.emplace_back();
    }

    PrefixHash hash_;
    std::vector<Item> items_;
    std::vector<Index> buckets_;
    Index free_ = none;
    std::size_t size_ = 0;
};

}  // namespace rcn
