// SPDX-License-Identifier: GPL-2.0-or-later
// Containers that count their memory by kind. Whatever outlasts an event uses these.
#pragma once

#include <deque>
#include <map>
#include <set>
#include <unordered_map>
#include <vector>

#include "core/base/memory_kinds.h"

namespace rcn {

#define RCN_MEMORY_ENUMERATOR(name, label) name,
enum class Memory { RCN_MEMORY_KINDS(RCN_MEMORY_ENUMERATOR) };

// A program that keeps accounts defines these, for any thread. By default they are new and delete.
void* allocate(Memory kind, std::size_t size);
void release(Memory kind, void* block) noexcept;

namespace counted {

template <Memory kind, typename T>
struct Allocator {
    using value_type = T;

    template <typename Other>
    struct rebind {
        using other = Allocator<kind, Other>;
    };

    Allocator() = default;
    template <typename Other>
    Allocator(const Allocator<kind, Other>& /*other*/) {}

    T* allocate(std::size_t count) {
        // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer
        return static_cast<T*>(rcn::allocate(kind, count * sizeof(T)));
    }
    void deallocate(T* block, std::size_t /*count*/) noexcept { release(kind, block); }
    bool operator==(const Allocator&) const = default;
};

// A base for what is made with new.
template <Memory kind>
struct Object {
    static void* operator new(std::size_t size) { return allocate(kind, size); }
    static void operator delete(void* block) { release(kind, block); }
};

template <Memory kind, typename T>
using Vector = std::vector<T, Allocator<kind, T>>;
template <Memory kind, typename T>
using Deque = std::deque<T, Allocator<kind, T>>;
template <Memory kind, typename T>
using Set = std::set<T, std::less<>, Allocator<kind, T>>;
template <Memory kind, typename Key, typename T>
using Map = std::map<Key, T, std::less<Key>, Allocator<kind, std::pair<const Key, T>>>;
template <Memory kind, typename Key, typename T>
using MultiMap = std::multimap<Key, T, std::less<Key>, Allocator<kind, std::pair<const Key, T>>>;
template <Memory kind, typename Key, typename T, typename Hash = std::hash<Key>>
using HashMap =
    std::unordered_map<Key, T, Hash, std::equal_to<>, Allocator<kind, std::pair<const Key, T>>>;

}  // namespace counted
}  // namespace rcn
