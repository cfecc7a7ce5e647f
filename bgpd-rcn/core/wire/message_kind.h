// SPDX-License-Identifier: GPL-2.0-or-later
// What a whole BGP message means for the order of a neighbour's routes.
#pragma once

#include "core/base/bytes.h"

namespace rcn {

enum class MessageKind {
    routes,
    marker,  // acts on the routes before it: End-of-RIB, a route refresh or trail list, say
    keepalive,
    other
};

// Checks nothing: bgpd deals with a malformed message when it gets it.
MessageKind kind_of(ByteView message);

}  // namespace rcn
