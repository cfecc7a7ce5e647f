// SPDX-License-Identifier: GPL-2.0-or-later
// The attribute of an UPDATE that is being built (rule 4), and which prefixes can share it.
#pragma once

#include "core/routing/part.h"
#include "core/wire/packer.h"

namespace rcn {

class Sending : Part {
public:
    struct Route {
        Prefix prefix{};
        Stamping stamping = Stamping::none;  // none in a withdrawal
        KeptTrail* trail = nullptr;          // from to_send()
        const KeptTrail* sent = nullptr;
        Offer::Copy held = Offer::Copy::none;
    };

    using Part::Part;

    // What neighbours are told of a path's trail. The table records it as sent.
    KeptTrail* to_send(KeptTrail* trail, Stamping stamping) {
        return shared_.trails.to_send(trail, stamping);
    }

    // Returns the size of the framed attribute, which further prefixes do not change.
    std::size_t begin(const Route& first, std::size_t room, bool has_cuts);
    bool admit(const Route& next) { return packer_.admit(describe(next)); }
    wire::Attribute finish();

private:
    const wire::Attribute& describe(const Route& route);

    Packer packer_;
    Time began_{};
    bool has_cuts_ = false;
    wire::Attribute described_;
};

}  // namespace rcn
