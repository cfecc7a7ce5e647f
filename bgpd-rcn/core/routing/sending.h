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
        bool stamped = false;  // an announcement, to neighbours that take stamps
        const KeptTrail* trail = nullptr;
        const KeptTrail* sent = nullptr;
        Offer::Copy held = Offer::Copy::none;
    };

    using Part::Part;

    // Returns the size of the framed attribute, which further prefixes do not change.
    std::size_t begin(const Route& first, std::size_t room);
    bool admit(const Route& next) { return packer_.admit(describe(next)); }
    wire::Attribute finish();

private:
    const wire::Attribute& describe(const Route& route);

    Packer packer_;
    Time began_{};
    wire::Attribute described_;
};

}  // namespace rcn
