// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/overload/adaptive_mrai.h"

#include <set>

#include "core/overload/settings.h"
#include "support.h"

namespace {

constexpr AdaptiveMrai::Dynamic papers_levels{{250ms, 625ms, 2s}, 50ms, 650ms};
constexpr AdaptiveMrai::ByDegree papers_degrees{3, 250ms, 2s};

AdaptiveMrai configured(const AdaptiveMrai::Settings& settings) {
    AdaptiveMrai mrai(1);
    mrai.configure(settings);
    return mrai;
}

}  // namespace

TEST(the_level_follows_unfinished_work_one_step_at_a_time) {
    struct Step {
        Duration at, work, interval;
    };
    const std::vector<Step> steps{
        {0ms, 650ms, 250ms},   {20ms, 9s, 625ms},    {40ms, 651ms, 2s},
        {60ms, 9s, 2s},        {2039ms, 0ms, 2s},    {2040ms, 50ms, 2s},
        {2060ms, 49ms, 625ms}, {2080ms, 0ms, 625ms}, {2685ms, 0ms, 250ms},
    };
    AdaptiveMrai mrai = configured({papers_levels});
    for (const Step& step : steps) {
        mrai.observe({1, step.work}, start + step.at);
        EXPECT(mrai.interval() == step.interval);
    }
    EXPECT(mrai.state().level_changes == 4);
}

TEST(an_idle_router_comes_to_rest_whatever_the_thresholds) {
    AdaptiveMrai mrai = configured({{{{0ms, 1s, 2s}, 0ms, 0ms}}});
    mrai.observe({1, 1ms}, start);
    EXPECT(!mrai.is_at_rest());
    mrai.observe({}, start + 1s);
    EXPECT(mrai.is_at_rest());
    EXPECT(mrai.jittered_interval() == 0ms);
}

TEST(with_its_defaults_the_interval_scales_to_the_backlog_and_ends_with_it) {
    rcn_config config = rcn_default_config();
    config.mrai.dynamic.enabled = true;
    AdaptiveMrai mrai = configured(mrai_settings(config));
    struct Step {
        Duration at, work, interval;
    };
    const std::vector<Step> steps{{0ms, 7ms, 0ms}, {20ms, 8ms, 125ms}, {40ms, 40ms, 500ms},
                                  {60ms, 1h, 2s},  {2040ms, 1ms, 2s},  {2060ms, 1ms, 1s}};
    for (const Step& step : steps) {
        EXPECT(!mrai.observe({1, step.work}, start + step.at));
        EXPECT(mrai.interval() == step.interval);
    }
    EXPECT(mrai.state().level == 2);
    EXPECT(!mrai.observe({}, start + 2140ms));
    EXPECT(mrai.observe({}, start + 2160ms));
    EXPECT(mrai.is_at_rest());
}

TEST_EACH(a_level_or_threshold_of_the_operators_keeps_all_levels_fixed, 2) {
    rcn_config config = rcn_default_config();
    config.mrai.dynamic.enabled = true;
    ++(row == 0 ? config.mrai.dynamic.levels.medium : config.mrai.dynamic.thresholds.up);
    AdaptiveMrai mrai = configured(mrai_settings(config));
    for (Time now = start; now < start + 100ms; now += 20ms) {
        mrai.observe({1, 1h}, now);
    }
    EXPECT(mrai.interval() == 150ms);
    EXPECT(!mrai.observe({}, start + 1s));
}

TEST(the_links_of_the_as_count_in_the_place_of_our_sessions) {
    AdaptiveMrai mrai = configured({{}, {{3, 250ms, 2s, 4}}});
    mrai.set_degree(1);
    EXPECT(mrai.interval() == 2s);
}

TEST(degree_chooses_between_two_intervals) {
    AdaptiveMrai mrai = configured({{}, papers_degrees});
    mrai.set_degree(3);
    mrai.observe({1, 9s}, start);
    EXPECT(mrai.interval() == 250ms);
    mrai.set_degree(4);
    EXPECT(mrai.interval() == 2s);
}

TEST(with_both_schemes_degree_sets_the_lowest_level) {
    AdaptiveMrai mrai = configured({papers_levels, {{3, 100ms, 1s}}});
    EXPECT(mrai.interval() == 100ms);
    mrai.observe({1, 9s}, start);
    EXPECT(mrai.interval() == 625ms);
    mrai.set_degree(4);
    EXPECT(mrai.interval() == 1s);
    mrai.configure({});
    EXPECT(mrai.interval() == 0ms);
    EXPECT(mrai.is_at_rest());
}

TEST(jitter_takes_off_up_to_a_quarter) {
    AdaptiveMrai mrai = configured({papers_levels});
    std::set<Duration> drawn;
    for (int draw = 0; draw < 1000; ++draw) {
        drawn.insert(mrai.jittered_interval());
    }
    EXPECT(*drawn.begin() >= 187500us);
    EXPECT(*drawn.begin() < 190ms);
    EXPECT(*drawn.rbegin() <= 250ms);
    EXPECT(*drawn.rbegin() > 247ms);
}

TEST(service_time_counts_only_while_work_waits_and_forgets_the_past) {
    ServiceTime service;
    Time now = start;
    service.note(1, true, now);
    service.note(1, false, now += 4ms);
    service.note(1, true, now += 1h);
    EXPECT(service.backlog(10).work == 40ms);
    for (int item = 0; item < 50000; ++item) {
        service.note(1, true, now += 2us);
    }
    EXPECT(service.mean() == 2us);
}
