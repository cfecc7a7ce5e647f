// SPDX-License-Identifier: GPL-2.0-or-later
// A trail as it hangs on paths and on what was sent: immutable, and shared by counting.
#pragma once

#include <memory>
#include <utility>

#include "core/notices/link_map.h"
#include "core/rcn/cuts.h"

namespace rcn {

class KeptTrail;

// One reference.
class TrailRef {
public:
    TrailRef(KeptTrail* trail = nullptr);
    TrailRef(const TrailRef& other) : TrailRef(other.trail_) {}
    TrailRef(TrailRef&& other) noexcept : trail_(std::exchange(other.trail_, nullptr)) {}
    TrailRef& operator=(TrailRef other) noexcept {
        std::swap(trail_, other.trail_);
        return *this;
    }
    ~TrailRef();

    [[nodiscard]] KeptTrail* get() const { return trail_; }
    bool operator==(const TrailRef&) const = default;

private:
    KeptTrail* trail_;
};

// A best path's own trail, and those that the prefix's other paths make of it.
struct TrailBundle {
    TrailRef own;
    TrailRef merged;   // with those of its ties
    TrailRef guarded;  // the same, with our backups noted

    bool operator==(const TrailBundle&) const = default;
};

// Stamps, or a bundle. A null pointer to one is the empty trail.
class KeptTrail : public counted::Object<Memory::trails> {
public:
    KeptTrail(const KeptTrail&) = delete;
    KeptTrail& operator=(const KeptTrail&) = delete;

    friend KeptTrail* own(KeptTrail* trail) { return part(trail, &TrailBundle::own); }
    friend KeptTrail* merged(KeptTrail* trail) { return part(trail, &TrailBundle::merged); }
    friend KeptTrail* guarded(KeptTrail* trail) { return part(trail, &TrailBundle::guarded); }
    // Of a bundle, the path's own.
    friend TrailView view(const KeptTrail* trail) {
        trail = trail != nullptr && trail->is_bundle_ ? trail->bundle_.own.get() : trail;
        return trail == nullptr ? TrailView{} : trail->stamps_;
    }
    friend void retain(KeptTrail* trail) {
        if (trail != nullptr) {
            ++trail->references_;
        }
    }
    friend void let_go(KeptTrail* trail) {
        if (trail != nullptr && --trail->references_ == 0) {
            trail->destroy();
        }
    }

private:
    friend class TrailKeeper;

    // Shared, since bgpd frees an instance's paths after its core.
    struct Index {
        LinkMap links;
        counted::Map<Memory::trails, std::uint64_t, KeptTrail*> by_hash;
    };

    KeptTrail() = default;
    ~KeptTrail() = default;
    void destroy();
    static KeptTrail* part(KeptTrail* trail, TrailRef TrailBundle::*which) {
        return trail != nullptr && trail->is_bundle_ ? (trail->bundle_.*which).get() : trail;
    }

    counted::Vector<Memory::trails, Stamp> stamps_;
    std::uint32_t references_ = 0;
    bool is_bundle_ = false;
    bool counts_for_map_ = false;
    bool is_mapped_ = false;
    TrailBundle bundle_;
    std::shared_ptr<Index> index_;
    std::uint64_t hash_ = 0;
};

inline TrailRef::TrailRef(KeptTrail* trail) : trail_(trail) { retain(trail_); }
inline TrailRef::~TrailRef() { let_go(trail_); }

// Makes trails, one of each, and keeps their links on the map for as long as they live.
class TrailKeeper {
public:
    explicit TrailKeeper(bool maps_links);

    // What these return lasts until their next call, unless it is retained.
    KeptTrail* keep(TrailView stamps);
    KeptTrail* keep(const TrailBundle& bundle);
    // What is recorded as sent, for a path with this trail. Never null, which is for nothing sent.
    KeptTrail* to_send(KeptTrail* trail, Stamping stamping);

    // Each stands in for a sent trail that awaits a refresh: as news, or in the background.
    [[nodiscard]] KeptTrail* overtaken() const { return overtaken_.get(); }
    [[nodiscard]] KeptTrail* outgrown() const { return outgrown_.get(); }
    [[nodiscard]] bool is_known(const KeptTrail* sent) const {
        return sent != nullptr && sent != overtaken() && sent != outgrown();
    }

    // Call this before reading the map, or it shows the links of a trail that nothing uses.
    void drop_unused();
    [[nodiscard]] const LinkMap& links() const { return index_->links; }

private:
    template <typename IsIt, typename Fill>
    KeptTrail* find_or_make(std::uint64_t hash, IsIt is_it, Fill fill);

    std::shared_ptr<KeptTrail::Index> index_;
    bool maps_links_;
    TrailRef overtaken_{new KeptTrail};
    TrailRef outgrown_{new KeptTrail};
    TrailRef blank_{new KeptTrail};
    // A table's routes mostly share their trails.
    TrailRef latest_;
    TrailRef latest_bundle_;
    std::pair<TrailRef, TrailRef> latest_plain_;
};

}  // namespace rcn
