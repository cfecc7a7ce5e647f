// SPDX-License-Identifier: GPL-2.0-or-later
// Why something that a neighbour sent is discarded.
#pragma once

namespace rcn::wire {

enum class Fault {
    foreign,
    unknown_version,
    truncated,
    oversized,
    wrong_flags,
    bad_prefix,
    unknown_subtype,
    looping_route,
    not_negotiated,
    duplicate
};

const char* describe(Fault fault);

}  // namespace rcn::wire
