// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/wire/notice.h"
#include "support.h"

using Kind = Notice::Kind;
using wire::Fault;

namespace {

const Notice link_notice{Kind::link, speaker(1), speaker(2), Tick{7}, 60s};
const Notice network_notice{Kind::network, speaker(1), {},
                            Tick{7},       60s,        {some_prefix, {true, {0x20, 1}, 16}, {}}};
const Notice probe{Kind::fail_check, speaker(1), speaker(2), Tick{7}, {}, {}, {speaker(3)}, 7};

const std::vector<Notice> valid = {
    {Kind::singly_connected_router, speaker(1), speaker(2), Tick{7}, 1ms},
    {Kind::multiply_connected_router, speaker(1), speaker(2), Tick{UINT64_MAX}, 60s},
    link_notice,
    network_notice,
    probe,
    {.kind = Kind::router_ok, .route = {speaker(3), speaker(4)}, .blocked = true},
    {.kind = Kind::router_ok, .route = {speaker(3)}, .blocked = true, .lost = true},
    {.kind = Kind::network, .prefixes = {some_prefix}, .run = 9},
    {.kind = Kind::router_ok, .subject = speaker(2), .sole = true},
    {.kind = Kind::router_ok, .subject = speaker(2), .graceful = true},
};

Bytes changed(const Notice& notice, std::size_t offset, std::uint8_t value) {
    Bytes bytes = wire::encode(notice, true);
    bytes.at(offset) = value;
    return bytes;
}

Bytes resized(const Notice& notice, std::size_t size) {
    Bytes bytes = wire::encode(notice, true);
    bytes.resize(size);
    return bytes;
}

Bytes routed(const std::vector<Speaker>& route) {
    Notice notice = probe;
    notice.route = route;
    return wire::encode(notice, true);
}

const std::vector<std::pair<Bytes, Fault>> invalid = {
    {{}, Fault::foreign},
    {changed(link_notice, 0, 'X'), Fault::foreign},
    {changed(link_notice, 4, 2), Fault::unknown_version},
    {changed(link_notice, 5, 0), Fault::unknown_subtype},
    {changed(link_notice, 5, 7), Fault::unknown_subtype},
    {changed(link_notice, 6, 0x10), Fault::truncated},
    {resized(link_notice, 35), Fault::truncated},
    {resized(link_notice, 37), Fault::oversized},
    {resized(network_notice, 36), Fault::bad_prefix},
    {resized(network_notice, 37), Fault::bad_prefix},
    {resized(network_notice, 40), Fault::bad_prefix},
    {changed(network_notice, 36, 3), Fault::bad_prefix},
    {changed(network_notice, 37, 33), Fault::bad_prefix},
    {changed(network_notice, 37, 22), Fault::bad_prefix},
    {resized(network_notice, wire::max_notice_size + 1), Fault::oversized},
    {resized(probe, 43), Fault::truncated},
    {routed(std::vector(33, speaker(3))), Fault::oversized},
    {routed({speaker(3), speaker(3)}), Fault::looping_route},
    {routed({speaker(1)}), Fault::looping_route},
};

}  // namespace

TEST_EACH(a_notice_survives_the_wire, valid.size()) {
    const Notice& notice = valid.at(std::size_t(row));
    EXPECT(std::get<Notice>(wire::decode_notice(wire::encode(notice, true), true)) == notice);
}

TEST_EACH(a_malformed_notice_names_its_fault, invalid.size()) {
    const auto& [bytes, fault] = invalid.at(std::size_t(row));
    EXPECT(std::get<Fault>(wire::decode_notice(bytes, true)) == fault);
}

TEST(a_neighbour_without_cuts_is_sent_neither_run_nor_loss_and_its_flags_are_ignored) {
    Notice newer = probe;
    newer.lost = true;
    newer.run = 9;
    EXPECT(wire::encode(newer, false) == wire::encode(probe, true));
    EXPECT(std::get<Notice>(wire::decode_notice(changed(probe, 6, 0x18), false)) == probe);
}

TEST(a_full_network_notice_fits_a_plain_message) {
    Notice notice = network_notice;
    notice.run = 9;
    notice.prefixes.assign(2000, some_prefix);
    notice.prefixes.resize(wire::prefixes_that_fit(notice.prefixes));
    const std::size_t size = wire::encode(notice, true).size();
    EXPECT(size <= wire::max_notice_size);
    EXPECT(size + 5 > wire::max_notice_size);
}
