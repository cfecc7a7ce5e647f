// SPDX-License-Identifier: GPL-2.0-or-later
// Rule 1: a trail is obsolete when every speaker of some hop is condemned.
#pragma once

#include "core/rcn/notice_table.h"
#include "core/rcn/sequence_table.h"

namespace rcn {

// What may condemn a speaker: the causes of UPDATEs, notices about networks and routers, or both.
enum class Evidence { updates, notices, any };

// An entry that has a part in it. None if there is no such hop, or router notices alone make it.
const SequenceTable::Entry* condemning(std::span<const SequenceTable::Entry> entries,
                                       const NoticeTable& notices, TrailView trail,
                                       Evidence evidence);

// The same for the causes of a query.
bool condemn(std::span<const RelayedCause> causes, TrailView trail);
// It condemns some speaker, whose hop may have others.
bool bears_on(const Cause& cause, TrailView trail);

}  // namespace rcn
