// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/wire/fault.h"

namespace rcn::wire {

const char* describe(Fault fault) {
    switch (fault) {
        case Fault::foreign:
            return "does not start with RCN's magic number";
        case Fault::unknown_version:
            return "has a version that this module does not know";
        case Fault::truncated:
            return "is too short";
        case Fault::oversized:
            return "is too long";
        case Fault::wrong_flags:
            return "is not flagged optional and non-transitive";
        case Fault::bad_prefix:
            return "has an invalid prefix";
        case Fault::unknown_subtype:
            return "has a subtype that this module does not know";
        case Fault::looping_route:
            return "has a route that visits a router twice";
        case Fault::not_negotiated:
            return "came on a session that did not negotiate notices";
        case Fault::duplicate:
            break;
    }
    return "appears more than once";
}

}  // namespace rcn::wire
