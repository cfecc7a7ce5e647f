// SPDX-License-Identifier: GPL-2.0-or-later
// Numbers and frames records, keeps what waits within a limit, and owns up to what that loses.
#pragma once

#include <bgpd_rcn.pb.h>

#include "core/base/counters.h"
#include "stream/writer.h"

namespace rcn::stream {

class Recorder {
public:
    using Timestamp = google::protobuf::Timestamp;

    explicit Recorder(const Destination& destination) : writer_(destination) {}

    void set_limit(std::size_t bytes) { limit_ = bytes; }
    bgpd_rcn::Source& source() { return source_; }
    Writer& writer() { return writer_; }

    // The record has only its body.
    void write(bgpd_rcn::Record record, const Timestamp& now);
    // These records could not even be made.
    void lose(std::uint64_t records, const Timestamp& now);
    // Writes the record of an open gap, if there is room. True if none is open then.
    bool close_gap(const Timestamp& now);

    [[nodiscard]] rcn_stream_state state() const;
    void clear_counters();

private:
    bool try_to_write(bgpd_rcn::Record& record, const Timestamp& now);

    Writer writer_;
    bgpd_rcn::Source source_;
    std::size_t limit_ = 0;
    std::uint64_t sequence_ = 0;
    bgpd_rcn::Gap gap_;
    std::uint64_t records_lost_ = 0;
    std::uint64_t gaps_ = 0;
};

}  // namespace rcn::stream
