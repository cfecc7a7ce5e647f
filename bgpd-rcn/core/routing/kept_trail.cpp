// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/routing/kept_trail.h"

#include <algorithm>

namespace rcn {

KeptTrail::KeptTrail(TrailView stamps, std::shared_ptr<LinkMap> links)
    : stamps_(stamps.begin(), stamps.end()),
      links_(std::move(links)),
      is_mapped_(links_ && links_->add(stamps)) {}

KeptTrail::~KeptTrail() {
    if (links_) {
        links_->remove(stamps_, is_mapped_);
    }
}

void let_go(KeptTrail* trail) {
    if (trail != nullptr && --trail->references_ == 0) {
        delete trail;
    }
}

TrailKeeper::TrailKeeper(bool maps_links)
    : links_(std::allocate_shared<LinkMap>(counted::Allocator<Memory::links, LinkMap>{})),
      maps_links_(maps_links),
      overtaken_(new KeptTrail({}, nullptr)) {}

KeptTrail* TrailKeeper::keep(TrailView stamps) {
    if (stamps.empty()) {
        return nullptr;
    }
    if (!std::ranges::equal(view(latest_.get()), stamps)) {
        latest_ = new KeptTrail(stamps, maps_links_ ? links_ : nullptr);
    }
    return latest_.get();
}

}  // namespace rcn
