// SPDX-License-Identifier: GPL-2.0-or-later
// A trail as it hangs on paths and on what was sent: immutable, and shared by counting.
#pragma once

#include <memory>
#include <utility>

#include "core/notices/link_map.h"

namespace rcn {

// A null pointer to one is the empty trail.
class KeptTrail : public counted::Object<Memory::trails> {
public:
    KeptTrail(const KeptTrail&) = delete;
    KeptTrail& operator=(const KeptTrail&) = delete;

    friend TrailView view(const KeptTrail* trail) {
        return trail == nullptr ? TrailView{} : trail->stamps_;
    }
    friend void retain(KeptTrail* trail) {
        if (trail != nullptr) {
            ++trail->references_;
        }
    }
    friend void let_go(KeptTrail* trail);

private:
    friend class TrailKeeper;

    KeptTrail(TrailView stamps, std::shared_ptr<LinkMap> links);
    ~KeptTrail();

    counted::Vector<Memory::trails, Stamp> stamps_;
    // Shared, since bgpd frees an instance's paths after its core.
    std::shared_ptr<LinkMap> links_;
    std::uint32_t references_ = 0;
    bool is_mapped_;
};

// One reference.
class TrailRef {
public:
    TrailRef(KeptTrail* trail = nullptr) : trail_(trail) { retain(trail_); }
    TrailRef(const TrailRef& other) : TrailRef(other.trail_) {}
    TrailRef(TrailRef&& other) noexcept : trail_(std::exchange(other.trail_, nullptr)) {}
    TrailRef& operator=(TrailRef other) noexcept {
        std::swap(trail_, other.trail_);
        return *this;
    }
    ~TrailRef() { let_go(trail_); }

    [[nodiscard]] KeptTrail* get() const { return trail_; }

private:
    KeptTrail* trail_;
};

// Makes trails, and keeps their links on the map for as long as they live.
class TrailKeeper {
public:
    explicit TrailKeeper(bool maps_links);

    // Lasts until the next call, unless it is retained.
    KeptTrail* keep(TrailView stamps);
    // Stands in for the trail of a sent route once we have named ourselves.
    [[nodiscard]] KeptTrail* overtaken() const { return overtaken_.get(); }

    // Call this before reading the map, or it shows the links of a trail that nothing uses.
    void drop_unused() { latest_ = {}; }
    [[nodiscard]] const LinkMap& links() const { return *links_; }

private:
    std::shared_ptr<LinkMap> links_;
    bool maps_links_;
    TrailRef overtaken_;
    TrailRef latest_;  // a table's routes mostly share their trails
};

}  // namespace rcn
