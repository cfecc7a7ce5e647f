// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/kept_trail.h"

#include <bit>

namespace rcn {
namespace {

std::uint64_t mixed(std::uint64_t hash, std::uint64_t value) {
    return (std::rotl(hash, 29) ^ value) * 0x9e3779b97f4a7c15;
}

std::uint64_t hash_of(TrailView stamps) {
    std::uint64_t hash = 0;
    for (const auto& [speaker, tick, run, place] : stamps) {
        hash = mixed(hash, std::bit_cast<std::uint64_t>(speaker));
        hash = mixed(hash, static_cast<std::uint64_t>(tick));
        hash = mixed(hash, std::uint64_t{run} << 32 | std::bit_cast<std::uint32_t>(place));
    }
    return hash;
}

}  // namespace

void KeptTrail::destroy() {
    if (index_) {
        if (const auto place = index_->by_hash.find(hash_);
            place != index_->by_hash.end() && place->second == this) {
            index_->by_hash.erase(place);
        }
    }
    if (counts_for_map_) {
        index_->links.remove(stamps_, is_mapped_);
    }
    delete this;
}

TrailKeeper::TrailKeeper(bool maps_links)
    : index_(std::allocate_shared<KeptTrail::Index>(
          counted::Allocator<Memory::links, KeptTrail::Index>{})),
      maps_links_(maps_links) {}

// Of two with one hash, the later is shared from then on.
template <typename IsIt, typename Fill>
KeptTrail* TrailKeeper::find_or_make(std::uint64_t hash, IsIt is_it, Fill fill) {
    KeptTrail*& trail = index_->by_hash[hash];
    if (trail == nullptr || !is_it(trail)) {
        trail = new KeptTrail;
        trail->index_ = index_;
        trail->hash_ = hash;
        fill(*trail);
    }
    return trail;
}

KeptTrail* TrailKeeper::keep(TrailView stamps) {
    if (stamps.empty()) {
        return nullptr;
    }
    const auto is_it = [&](const KeptTrail* trail) {
        return trail != nullptr && std::ranges::equal(trail->stamps_, stamps);
    };
    if (!is_it(latest_.get())) {
        latest_ = find_or_make(hash_of(stamps), is_it, [&](KeptTrail& trail) {
            trail.stamps_.assign(stamps.begin(), stamps.end());
            trail.counts_for_map_ = maps_links_;
            trail.is_mapped_ = maps_links_ && index_->links.add(stamps);
        });
    }
    return latest_.get();
}

KeptTrail* TrailKeeper::keep(const TrailBundle& bundle) {
    if (bundle.own == bundle.merged && bundle.own == bundle.guarded) {
        return bundle.own.get();
    }
    const auto is_it = [&](const KeptTrail* trail) {
        return trail != nullptr && trail->bundle_ == bundle;
    };
    if (!is_it(latest_bundle_.get())) {
        std::uint64_t hash = 0;
        for (const TrailRef* each : {&bundle.own, &bundle.merged, &bundle.guarded}) {
            hash = mixed(hash, std::bit_cast<std::uintptr_t>(each->get()));
        }
        latest_bundle_ = find_or_make(hash, is_it, [&](KeptTrail& trail) {
            trail.is_bundle_ = true;
            trail.bundle_ = bundle;
        });
    }
    return latest_bundle_.get();
}

KeptTrail* TrailKeeper::to_send(KeptTrail* trail, Stamping stamping) {
    trail = stamping == Stamping::cuts ? guarded(trail) : merged(trail);
    if (stamping == Stamping::plain) {
        if (latest_plain_.first.get() != trail) {
            latest_plain_.first = trail;
            latest_plain_.second = keep(plain_part(view(trail)));
        }
        trail = latest_plain_.second.get();
    }
    return trail == nullptr ? blank_.get() : trail;
}

void TrailKeeper::drop_unused() {
    latest_ = latest_bundle_ = {};
    latest_plain_ = {};
}

}  // namespace rcn
