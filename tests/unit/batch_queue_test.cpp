// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/overload/batch_queue.h"

#include <map>
#include <random>

#include "support.h"

namespace {

using Added = BatchQueue::Added;
using Update = BatchQueue::Update;

constexpr NeighborId alice{1};
constexpr NeighborId bob{2};
constexpr std::size_t roomy = 1000;

Update announcement(NeighborId neighbor, int route, std::uint32_t path_id = 0) {
    return {neighbor, path_id, start, std::make_shared<int>(route)};
}

int route_of(const Update& update) { return *static_cast<const int*>(update.route.get()); }

Update carrying(wire::Attribute attribute, Time arrived = start) {
    return {alice, 0, arrived, {}, std::make_shared<const wire::Attribute>(std::move(attribute))};
}

}  // namespace

TEST(a_destination_keeps_its_place_and_leaves_with_all_its_updates) {
    BatchQueue queue(1);
    EXPECT(queue.add(some_prefix, announcement(alice, 1), roomy) == Added::queued);
    EXPECT(queue.add(other_prefix, announcement(alice, 2), roomy) == Added::queued);
    EXPECT(queue.add(some_prefix, announcement(bob, 3), roomy) == Added::queued);
    EXPECT(queue.add(some_prefix, announcement(alice, 4), roomy) == Added::superseded);
    EXPECT(queue.add(some_prefix, announcement(alice, 5, 7), roomy) == Added::queued);

    const auto first = queue.pop(start).value();
    EXPECT(first.prefix == some_prefix);
    EXPECT(first.updates.size() == 3);
    EXPECT(route_of(first.updates[0]) == 4);
    EXPECT(route_of(first.updates[1]) == 3);
    EXPECT(queue.pop(start).value().prefix == other_prefix);
    EXPECT(!queue.pop(start));
}

TEST(a_full_queue_takes_only_replacements) {
    BatchQueue queue(1);
    queue.add(some_prefix, announcement(alice, 1), 1);
    EXPECT(queue.add(other_prefix, announcement(alice, 2), 1) == Added::refused);
    EXPECT(queue.add(some_prefix, announcement(bob, 2), 1) == Added::refused);
    EXPECT(queue.add(some_prefix, announcement(alice, 3), 1) == Added::superseded);
    EXPECT(queue.depth() == 1);
}

TEST(a_replaced_updates_causes_are_kept_and_go_on_ageing) {
    BatchQueue queue(1);
    const std::vector older{relayed(1, 9), relayed(2, 5), relayed(3, 5)};
    queue.add(some_prefix, carrying({false, {stamp(1, 1)}, older}), roomy);
    const std::vector newer{relayed(1, 8), relayed(2, 6)};
    queue.add(some_prefix, carrying({true, {stamp(1, 2)}, newer}, start + 1s), roomy);

    const wire::Attribute expected{
        false, {stamp(1, 2)}, {relayed(1, 9, 57s), relayed(2, 6, 58s), relayed(3, 5, 57s)}};
    EXPECT(*queue.pop(start + 3s).value().updates[0].rcn == expected);
}

TEST(inherited_causes_are_bounded) {
    BatchQueue queue(1);
    for (unsigned number = 0; number < 500; ++number) {
        queue.add(some_prefix, carrying({false, {}, {relayed(number, 1)}}), roomy);
    }
    EXPECT(queue.pop(start).value().updates[0].rcn->causes.size() == wire::max_causes);
}

TEST(news_is_not_hidden_by_a_replay_that_replaces_it) {
    BatchQueue queue(1);
    queue.add(some_prefix, carrying({false, {stamp(1, 2)}, {}}), roomy);
    queue.add(some_prefix, carrying({true, {stamp(1, 2)}, {}}), roomy);
    EXPECT(!queue.pop(start).value().updates[0].rcn->replay);
}

TEST_EACH(the_table_ends_as_without_the_queue_and_no_route_leaks, 50) {
    using Table = std::map<std::tuple<NeighborId, Prefix, std::uint32_t>, int>;
    std::mt19937 random(static_cast<unsigned>(row));
    BatchQueue queue(random());
    Table batched;
    Table direct;
    std::vector<std::weak_ptr<void>> routes;
    const auto drain_one = [&] {
        const auto destination = queue.pop(start).value_or(BatchQueue::Destination{});
        for (const Update& each : destination.updates) {
            batched[{each.neighbor, destination.prefix, each.path_id}] = route_of(each);
        }
    };

    for (int route = 0; route < 2000; ++route) {
        const NeighborId neighbor{1 + random() % 3};
        const Prefix prefix{random() % 2 == 0, {static_cast<std::uint8_t>(random() % 8)}, 8};
        const std::uint32_t path_id = random() % 2;
        const Update update = announcement(neighbor, route, path_id);
        routes.emplace_back(update.route);
        direct[{neighbor, prefix, path_id}] = route;
        if (queue.add(prefix, update, 30) == Added::refused) {
            batched[{neighbor, prefix, path_id}] = route;
        }
        if (random() % 5 == 0) {
            drain_one();
        }
        if (random() % 100 == 0) {
            const auto is_theirs = [&](const auto& each) { return get<0>(each.first) == neighbor; };
            queue.drop(neighbor);
            std::erase_if(batched, is_theirs);
            std::erase_if(direct, is_theirs);
        }
        EXPECT(queue.depth() <= 30);
    }
    while (queue.depth() > 0) {
        drain_one();
    }
    EXPECT(batched == direct);
    EXPECT(!queue.pop(start));
    EXPECT(queue.waiting(alice) == 0);
    EXPECT(std::ranges::all_of(routes, &std::weak_ptr<void>::expired));
}

TEST(one_neighbors_updates_can_be_taken_out_of_turn) {
    BatchQueue queue(1);
    queue.add(some_prefix, announcement(bob, 1), roomy);
    queue.add(other_prefix, announcement(alice, 2), roomy);
    queue.add(some_prefix, announcement(alice, 3), roomy);

    const auto taken = queue.take(alice, start);
    EXPECT(taken.size() == 2);
    EXPECT(taken[0].prefix == some_prefix);
    EXPECT(route_of(taken[0].updates.at(0)) == 3);
    EXPECT(route_of(taken[1].updates.at(0)) == 2);
    EXPECT(queue.depth() == 1);
    EXPECT(route_of(queue.pop(start).value().updates.at(0)) == 1);
}
