// SPDX-License-Identifier: GPL-2.0-or-later
#include <random>

#include "core/wire/reception.h"
#include "support.h"

using wire::Attribute;
using wire::Fault;

namespace {

// The example of docs/wire-format.md.
const Attribute example{
    false, {{{65001, 0x0a000001}, Tick{7}}}, {{{{65002, 0x0a000002}, Tick{9}}, 59s}}};
const Bytes example_bytes{
    'R', 'C', 'N',  '!',  1,  0, 1, 1,                          //
    0,   0,   0xfd, 0xe9, 10, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 7,  //
    0,   0,   0xfd, 0xea, 10, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 9, 0, 0, 0xe6, 0x78,
};
const Attribute with_cuts{
    false,
    {{{65001, 0x0a000001}, Tick{7}, 0x0102, {.after_gap = true, .hop_bypassed = true}},
     {{65001, 0x0a000003}, Tick{8}, 0x0304, {.same_hop = true}}},
    {{{{65002, 0x0a000002}, Tick{9}, 0x0506}, 59s}},
    {},
    true};
const Bytes with_cuts_bytes{
    'R', 'C', 'N',  '!',  1,  4, 2, 1,                                      //
    0,   0,   0xfd, 0xe9, 10, 0, 0, 1, 0, 0, 0, 0, 0, 0, 0, 7, 1, 2, 0x0a,  //
    0,   0,   0xfd, 0xe9, 10, 0, 0, 3, 0, 0, 0, 0, 0, 0, 0, 8, 3, 4, 0x01,  //
    0,   0,   0xfd, 0xea, 10, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 9, 5, 6, 0,    0, 0xe6, 0x78,
};
const Bytes capability_bytes{'R', 'C', 'N', '!', 1, 255, 0, 0};

auto decode(ByteView value) { return wire::decode_attribute(value, false); }

Attribute random_attribute(std::mt19937_64& random) {
    const auto any_speaker = [&] {
        return Speaker{static_cast<std::uint32_t>(random()), static_cast<std::uint32_t>(random())};
    };
    Attribute attribute{random() % 2 == 0, Trail(random() % (wire::max_stamps + 1)), {}};
    for (Stamp& each : attribute.stamps) {
        each = {any_speaker(), Tick{random()}};
    }
    attribute.causes.resize(random() % (wire::max_causes + 1));
    for (RelayedCause& each : attribute.causes) {
        each = {{any_speaker(), Tick{random()}}, std::chrono::milliseconds{random() >> 32}};
    }
    return attribute;
}

template <typename Value>
bool is(const std::variant<Value, Fault>& decoded, const auto& expected) {
    return decoded == std::variant<Value, Fault>{expected};
}

Bytes with(Bytes bytes, std::size_t index, std::uint8_t value) {
    bytes.resize(std::max(bytes.size(), index + 1));
    bytes[index] = value;
    return bytes;
}

}  // namespace

TEST(attribute_has_the_documented_bytes) {
    EXPECT(wire::encode(example) == example_bytes);
    EXPECT(is(decode(example_bytes), example));
}

TEST(capability_has_the_documented_bytes) {
    EXPECT(wire::encode(wire::Capability{255}) == capability_bytes);
    EXPECT(is(wire::decode_capability(with(capability_bytes, 7, 5)), wire::Capability{255, 5}));
}

TEST_EACH(any_attribute_survives_the_wire, 50) {
    std::mt19937_64 random(static_cast<unsigned>(row));
    const Attribute attribute = random_attribute(random);
    EXPECT(is(decode(wire::encode(attribute)), attribute));
}

TEST_EACH(no_other_length_decodes, 10) {
    std::mt19937_64 random(static_cast<unsigned>(row));
    const Bytes whole = wire::encode(random_attribute(random));
    for (std::size_t size = 4; size < whole.size(); ++size) {
        EXPECT(is(decode(ByteView(whole).first(size)), Fault::truncated));
    }
    EXPECT(is(decode(with(whole, whole.size(), 0)), Fault::oversized));
}

TEST_EACH(framing_states_the_length, wire::max_stamps) {
    const Attribute attribute{false, Trail(static_cast<std::size_t>(row)), {}};
    const Bytes framed = wire::frame(attribute, 250);
    const bool extended = framed[0] == 0x90;
    const std::size_t length = extended ? framed[2] * 256U + framed[3] : framed[2];
    EXPECT(extended == (row > 15));
    EXPECT((extended || framed[0] == 0x80));
    EXPECT(framed[1] == 250);
    EXPECT(length == wire::encode(attribute).size());
    EXPECT(framed.size() == wire::framed_size(attribute.stamps.size(), 0, false));
}

TEST(faults_are_told_apart) {
    EXPECT(is(decode({}), Fault::foreign));
    EXPECT(is(decode(with(example_bytes, 0, 'X')), Fault::foreign));
    EXPECT(is(decode(with(example_bytes, 4, 2)), Fault::unknown_version));
    const Attribute too_many{false, Trail(wire::max_stamps + 1), {}};
    EXPECT(is(decode(wire::encode(too_many)), Fault::oversized));
    EXPECT(is(wire::decode_capability(ByteView(capability_bytes).first(7)), Fault::truncated));
    EXPECT(is(wire::decode_capability(with(capability_bytes, 8, 0)), Fault::oversized));
    EXPECT(is(wire::decode_capability(with(capability_bytes, 4, 0)), Fault::unknown_version));
}

TEST(cuts_add_a_run_to_each_reading_and_a_place_to_each_stamp) {
    EXPECT(wire::encode(with_cuts) == with_cuts_bytes);
    EXPECT(is(wire::decode_attribute(with_cuts_bytes, true), with_cuts));
    EXPECT(is(wire::decode_attribute(example_bytes, true), example));
    EXPECT(is(decode(with_cuts_bytes), Fault::oversized));
    // The first stamp has none before it.
    EXPECT(is(wire::decode_attribute(with(with_cuts_bytes, 26, 0x0b), true), with_cuts));
}

TEST(unknown_flags_are_ignored) { EXPECT(is(decode(with(example_bytes, 5, 0xfc)), example)); }

TEST(only_the_first_attribute_counts) {
    UpdateReader reader;
    EXPECT(!reader.read(0x80, example_bytes, false));
    EXPECT(reader.read(0x80, wire::encode(Attribute{}), false) == Fault::duplicate);
    EXPECT(reader.attribute() == example);
}

TEST(flags_must_be_optional_and_non_transitive) {
    EXPECT(UpdateReader().read(0x40, example_bytes, false) == Fault::wrong_flags);
    EXPECT(may_be_our_attribute(0x90));
    EXPECT(may_be_our_attribute(0x40));
    EXPECT(!may_be_our_attribute(0xc0));
    EXPECT(!may_be_our_attribute(0xe0));
}

TEST(capability_must_agree_on_the_attribute_type) {
    EXPECT(capability_objection(capability_bytes, {255}, false) == nullptr);
    EXPECT(capability_objection(capability_bytes, {254}, false) != nullptr);
    EXPECT(capability_objection(capability_bytes, {255}, true) != nullptr);
}

TEST(a_query_ends_with_its_prefix) {
    Attribute query = example;
    query.queried = some_prefix;
    Bytes bytes = with(example_bytes, 5, 2);
    const std::size_t family = bytes.size();
    bytes.insert(bytes.end(), {1, 24, 192, 0, 2});
    bytes.resize(family + 18);
    EXPECT(wire::encode(query) == bytes);
    EXPECT(is(decode(bytes), query));

    EXPECT(is(decode(with(bytes, family, 3)), Fault::bad_prefix));
    EXPECT(is(decode(with(bytes, family + 1, 33)), Fault::bad_prefix));
    EXPECT(is(decode(with(bytes, family + 1, 22)), Fault::bad_prefix));
    EXPECT(is(decode(with(example_bytes, 5, 2)), Fault::truncated));

    UpdateReader reader;
    EXPECT(!reader.read(0x80, bytes, false));
    EXPECT(reader.attribute() == Attribute{});
    EXPECT(reader.take_query() == query);
    EXPECT(!reader.take_query());
}

TEST(other_attributes_are_searched_by_type) {
    const Bytes others{0xc0, 99, 1, 255, 0xd0, 100, 0, 2, 255, 255, 0xc0, 254, 9};
    EXPECT(wire::find_attribute(others, 99));
    EXPECT(wire::find_attribute(others, 254));
    EXPECT(!wire::find_attribute(others, 255));
}
