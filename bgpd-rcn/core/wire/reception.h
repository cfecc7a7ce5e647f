// SPDX-License-Identifier: GPL-2.0-or-later
// Which received capabilities and attributes are ours, and which of those count.
#pragma once

#include <optional>

#include "core/wire/wire.h"

namespace rcn {

// A transitive attribute of our type is somebody else's, and may come from far away.
bool may_be_our_attribute(std::uint8_t flags);

// Collects the attribute of one UPDATE. A faulty one is discarded, and of several only the
// first counts (RFC 7606, sections 2 and 3).
class UpdateReader {
public:
    std::optional<wire::Fault> read(std::uint8_t flags, ByteView value, bool has_cuts);
    void accept(wire::Attribute decoded);
    // Empty if the UPDATE has a query, which says nothing about its routes.
    [[nodiscard]] const wire::Attribute& attribute() const { return attribute_; }
    std::optional<wire::Attribute> take_query();
    // Goes back to the attribute of an UPDATE that was read earlier, or to none.
    void recall(const wire::Attribute* earlier);

private:
    wire::Attribute attribute_;
    std::optional<wire::Attribute> query_;
    bool seen_ = false;
};

// Why a neighbour's capability does not start RCN, or nullptr if it does.
const char* capability_objection(ByteView value, const wire::Capability& ours, bool already_have);

}  // namespace rcn
