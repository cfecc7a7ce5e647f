// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/wire/notice.h"

#include <set>

#include "core/wire/wire_fields.h"

namespace rcn {

RootCause Notice::root_cause(NeighborId teller) const {
    if (is_about_a_router()) {
        return {RootCause::Kind::router, cause(), originator, teller};
    }
    if (kind == Kind::link) {
        return {RootCause::Kind::link, cause(), subject, teller};
    }
    return {RootCause::Kind::network, cause(), {}, teller};
}

}  // namespace rcn

namespace rcn::wire {
namespace {

constexpr std::size_t header_size = 36;
constexpr std::size_t speaker_size = 8;
constexpr std::uint8_t flag_blocked = 0x01;
constexpr std::uint8_t flag_sole = 0x02;
constexpr std::uint8_t flag_graceful = 0x04;
constexpr std::uint8_t flag_lost = 0x08;
constexpr std::uint8_t flag_run = 0x10;

std::optional<Fault> take_prefixes(ByteReader& in, Notice& notice) {
    do {
        const auto prefix = take_prefix(in, Address::trimmed);
        if (!prefix) {
            return Fault::bad_prefix;
        }
        notice.prefixes.push_back(*prefix);
    } while (!in.at_end());
    return std::nullopt;
}

std::optional<Fault> take_route(ByteReader& in, std::size_t size, Notice& notice) {
    if (size > max_route * speaker_size) {
        return Fault::oversized;
    }
    if (size % speaker_size != 0) {
        return Fault::truncated;
    }
    std::set<Speaker> visited{notice.originator, notice.subject};
    while (!in.at_end()) {
        if (!visited.insert(notice.route.emplace_back(take_speaker(in))).second) {
            return Fault::looping_route;
        }
    }
    return std::nullopt;
}

std::optional<Fault> take_tail(ByteReader& in, std::size_t size, Notice& notice) {
    if (notice.kind == Notice::Kind::network) {
        return take_prefixes(in, notice);
    }
    if (!notice.is_flooded()) {
        return take_route(in, size, notice);
    }
    return in.at_end() ? std::nullopt : std::optional{Fault::oversized};
}

}  // namespace

Bytes encode(const Notice& notice, bool has_cuts) {
    const bool with_run = has_cuts && notice.run != 0;
    Bytes out;
    put_preamble(out);
    put(out, static_cast<std::uint8_t>(notice.kind));
    put(out, static_cast<std::uint8_t>(
                 (notice.blocked ? flag_blocked : 0) | (notice.sole ? flag_sole : 0) |
                 (notice.graceful ? flag_graceful : 0) | (has_cuts && notice.lost ? flag_lost : 0) |
                 (with_run ? flag_run : 0)));
    put(out, notice.hops_left);
    put_speaker(out, notice.originator);
    put_speaker(out, notice.subject);
    put(out, static_cast<std::uint64_t>(notice.tick));
    put(out, static_cast<std::uint32_t>(notice.life.count()));
    if (with_run) {
        put(out, notice.run);
    }
    for (const Prefix& prefix : notice.prefixes) {
        put_prefix(out, prefix, Address::trimmed);
    }
    for (const Speaker& speaker : notice.route) {
        put_speaker(out, speaker);
    }
    return out;
}

std::variant<Notice, Fault> decode_notice(ByteView body, bool has_cuts) {
    ByteReader in(body);
    if (const auto fault = take_preamble(in, body.size())) {
        return *fault;
    }
    if (body.size() < header_size || body.size() > max_notice_size) {
        return body.size() < header_size ? Fault::truncated : Fault::oversized;
    }
    Notice notice{Notice::Kind{in.take<std::uint8_t>()}};
    if (notice.kind < Notice::Kind::singly_connected_router ||
        notice.kind > Notice::Kind::router_ok) {
        return Fault::unknown_subtype;
    }
    const auto flags = in.take<std::uint8_t>();
    notice.blocked = (flags & flag_blocked) != 0;
    notice.sole = (flags & flag_sole) != 0;
    notice.graceful = (flags & flag_graceful) != 0;
    notice.lost = has_cuts && (flags & flag_lost) != 0;
    notice.hops_left = in.take<std::uint8_t>();
    notice.originator = take_speaker(in);
    notice.subject = take_speaker(in);
    notice.tick = Tick{in.take<std::uint64_t>()};
    notice.life = std::chrono::milliseconds{in.take<std::uint32_t>()};
    const std::size_t run_size = has_cuts && (flags & flag_run) != 0 ? sizeof(Run) : 0;
    if (body.size() < header_size + run_size) {
        return Fault::truncated;
    }
    notice.run = run_size == 0 ? Run{} : in.take<Run>();
    if (const auto fault = take_tail(in, body.size() - header_size - run_size, notice)) {
        return *fault;
    }
    return notice;
}

std::size_t prefixes_that_fit(std::span<const Prefix> prefixes) {
    return prefixes_within(prefixes, max_notice_size - header_size - sizeof(Run));
}

}  // namespace rcn::wire
