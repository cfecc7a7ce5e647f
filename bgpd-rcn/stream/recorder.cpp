// SPDX-License-Identifier: GPL-2.0-or-later
#include "stream/recorder.h"

#include <google/protobuf/io/zero_copy_stream_impl_lite.h>
#include <google/protobuf/util/delimited_message_util.h>

namespace rcn::stream {
namespace {

// "RCN" and a byte that no UTF-8 has, so that no host name can imitate it.
constexpr std::uint32_t marker = 0xff4e4352;

std::string framed(const bgpd_rcn::Record& record) {
    std::string bytes;
    google::protobuf::io::StringOutputStream out(&bytes);
    google::protobuf::util::SerializeDelimitedToZeroCopyStream(record, &out);
    bytes.shrink_to_fit();
    return bytes;
}

}  // namespace

void Recorder::write(bgpd_rcn::Record record, const Timestamp& now) {
    if (!close_gap(now) || !try_to_write(record, now)) {
        lose(1, now);
    }
}

void Recorder::lose(std::uint64_t records, const Timestamp& now) {
    if (records == 0) {
        return;
    }
    if (gap_.records_lost() == 0) {
        *gap_.mutable_first_lost() = now;
        ++gaps_;
    }
    *gap_.mutable_last_lost() = now;
    gap_.set_records_lost(gap_.records_lost() + records);
    records_lost_ += records;
    sequence_ += records;
}

bool Recorder::close_gap(const Timestamp& now) {
    // Not until half is free, or a slow collector would get little but gaps.
    if (gap_.records_lost() > 0 && writer_.status().bytes_waiting <= limit_ / 2) {
        bgpd_rcn::Record record;
        *record.mutable_gap() = gap_;
        if (try_to_write(record, now)) {
            gap_.Clear();
        }
    }
    return gap_.records_lost() == 0;
}

bool Recorder::try_to_write(bgpd_rcn::Record& record, const Timestamp& now) {
    record.set_marker(marker);
    record.set_sequence(sequence_ + 1);
    *record.mutable_time() = now;
    *record.mutable_source() = source_;
    const std::string bytes = framed(record);
    if (writer_.status().bytes_waiting + bytes.size() > limit_) {
        return false;
    }
    writer_.push(bytes);
    ++sequence_;
    return true;
}

rcn_stream_state Recorder::state() const {
    const Writer::Status status = writer_.status();
    return {.records_written = status.records_written,
            .records_waiting = status.records_waiting,
            .bytes_waiting = status.bytes_waiting,
            .records_lost = records_lost_,
            .gaps = gaps_,
            .connections = status.connections};
}

void Recorder::clear_counters() {
    writer_.clear_counters();
    records_lost_ = 0;
    gaps_ = 0;
}

}  // namespace rcn::stream
