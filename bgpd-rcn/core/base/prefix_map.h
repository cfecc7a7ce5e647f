// SPDX-License-Identifier: GPL-2.0-or-later
// A hash table by prefix whose items lie in one array, in order of arrival. A whole table's
// prefixes are looked up in that order again and again, which node-based maps make slow.
#pragma once

#include <bit>
#include <cstring>

#include "core/base/memory.h"
#include "core/base/types.h"

namespace rcn {

// A secret seed keeps a neighbour from choosing prefixes that collide.
struct PrefixHash {
    std::uint64_t seed = 0;

    std::size_t operator()(const Prefix& prefix) const {
        // A table goes in order of address, so /24s and /48s that are near get buckets that are.
        const std::size_t subnet = prefix.ipv6 ? 5 : 2;
        std::array<std::uint8_t, 16> mask{};
        mask[subnet] = UINT8_MAX;
        std::array<std::uint64_t, 2> halves{};
        std::memcpy(halves.data(), prefix.address.data(), sizeof halves);
        halves[0] &= ~std::bit_cast<decltype(halves)>(mask)[0];
        std::uint64_t hash = seed + prefix.length;
        for (const std::uint64_t half : halves) {
            hash = (hash ^ half) * 0x9e3779b97f4a7c15;
            hash = (hash ^ hash >> 32) * 0xd6e8feb86659fd93;
            hash ^= hash >> 32;
        }
        return hash + prefix.address[subnet];
    }
};

template <Memory kind, typename Value>
class PrefixMap {
public:
    // Valid until its item is erased.
    using Index = std::uint32_t;
    static constexpr Index none = UINT32_MAX;

    explicit PrefixMap(PrefixHash hash) : hash_(hash) {}

    [[nodiscard]] Index find(const Prefix& prefix) const {
        if (size_ == 0) {
            return none;
        }
        const auto holds_it = [&](const Item& item) {
            return std::memcmp(&item.prefix, &prefix, sizeof prefix) == 0;  // inlined, unlike ==
        };
        // The last again, or the one after it: a bucket is hardly ever in the cache.
        for (const Index guess : {found_, found_ + 1}) {
            if (guess < items_.size() && items_[guess].in_use && holds_it(items_[guess])) {
                return found_ = guess;
            }
        }
        Index index = buckets_[bucket_of(prefix)];
        while (index != none && !holds_it(items_[index])) {
            index = items_[index].chained;
        }
        return index == none ? none : found_ = index;
    }

    // The prefix must not be there yet.
    Index insert(const Prefix& prefix) {
        if (free_ == none) {
            grow();
        }
        const Index index = free_;
        free_ = items_[index].chained;
        items_[index] = {prefix, true};
        chain(index);
        ++size_;
        return found_ = index;
    }

    void erase(Index index) {
        Index* link = &buckets_[bucket_of(items_[index].prefix)];
        while (*link != index) {
            link = &items_[*link].chained;
        }
        *link = items_[index].chained;
        items_[index].chained = free_;
        items_[index].in_use = false;
        free_ = index;
        --size_;
    }

    [[nodiscard]] const Prefix& prefix(Index index) const { return items_[index].prefix; }
    Value& operator[](Index index) { return items_[index].value; }
    const Value& operator[](Index index) const { return items_[index].value; }

    [[nodiscard]] std::size_t size() const { return size_; }
    // For a scan of them all.
    [[nodiscard]] Index end_index() const { return static_cast<Index>(items_.size()); }
    [[nodiscard]] bool is_in_use(Index index) const { return items_[index].in_use; }

    // Erasing frees no memory: copy what is left into a new map.
    [[nodiscard]] bool is_mostly_empty() const { return items_.size() > 1024 + 16 * size_; }
    [[nodiscard]] PrefixHash hash() const { return hash_; }

private:
    struct Item {
        Prefix prefix{};
        bool in_use = false;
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
    counted::Vector<kind, Item> items_;
    counted::Vector<kind, Index> buckets_;
    Index free_ = none;
    mutable Index found_ = 0;
    std::size_t size_ = 0;
};

}  // namespace rcn
