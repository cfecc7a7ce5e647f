// SPDX-License-Identifier: GPL-2.0-or-later
#include "support.h"

using Work = FastPath::Work;

TEST(a_flapping_link_cannot_switch_mrai_off) {
    MraiPass pass;
    unsigned granted = 0;
    for (unsigned second = 0; second < 300; ++second) {
        granted += pass.grant(cause(1, second), 30s, start + std::chrono::seconds{second}) ? 1 : 0;
    }
    EXPECT(granted == 10 + 9);
}

TEST(all_prefixes_of_a_cause_share_one_pass) {
    MraiPass pass;
    for (Time now = start; now < start + 5s; now += 50ms) {
        EXPECT(pass.grant(cause(1, 5), 30s, now));
    }
}

TEST(only_the_origins_failure_skips_the_wait_entirely) {
    FastPath fast;
    EXPECT(fast.wait_for(Work::origin_failed, 50ms, 1, start) == 0ms);
    EXPECT(fast.wait_for(Work::other_news, 50ms, 1, start) == 2ms);
    EXPECT(!fast.wait_for(Work::other_news, 4ms, 1, start));
}

TEST(a_stream_of_causes_holds_selection_for_half_the_usual_wait_at_most) {
    FastPath fast;
    Time due = start + *fast.wait_for(Work::other_news, 50ms, 1, start);
    for (Time now = start; now < due; now += 1ms) {
        due = now + fast.wait_for(Work::further_cause, due - now, 1, now).value_or(due - now);
        EXPECT(due <= now + 5ms);
    }
    EXPECT(due == start + 25ms);
}

TEST(prefixes_withdrawn_line_by_line_soon_wait_to_be_packed) {
    FastPath fast;
    unsigned hurried = 0;
    for (Time now = start; now < start + 40ms; now += 100us) {
        hurried += fast.wait_for(Work::local_loss, 50ms, 1, now) ? 1 : 0;
    }
    EXPECT(hurried == 4);
}

TEST(the_fast_path_yields_under_load) {
    FastPath fast;
    EXPECT(!fast.wait_for(Work::origin_failed, 50ms, 48'000, start));
    unsigned shortened = 0;
    for (int attempt = 0; attempt < 1000; ++attempt) {
        shortened += fast.wait_for(Work::origin_failed, 50ms, 1, start) ? 1 : 0;
    }
    EXPECT(shortened == 16);
}

TEST(the_wait_grows_with_the_prefixes_that_share_it_and_has_no_step) {
    Duration before = 0ms;
    for (std::size_t backlog = 1; backlog < 48'000; backlog += 1 + backlog / 50) {
        const Duration wait =
            FastPath{}.wait_for(Work::other_news, 50ms, backlog, start).value_or(50ms);
        EXPECT(wait >= before);
        EXPECT(wait <= before + 2ms);
        before = wait;
    }
    EXPECT(FastPath{}.wait_for(Work::other_news, 50ms, 1000, start) == 3ms);
}

TEST(a_table_that_keeps_coming_is_selected_no_later_than_bgpd_would) {
    FastPath fast;
    Time due = start + fast.wait_for(Work::origin_failed, 50ms, 1, start).value_or(1h);
    std::size_t backlog = 100;
    for (Time now = start; now <= due && now < start + 1s; now += 1ms, backlog += 10) {
        due = now + fast.wait_for(Work::origin_failed, due - now, backlog, now).value_or(due - now);
    }
    EXPECT(due > start + 48ms);
    EXPECT(due <= start + 50ms);
}

TEST(a_lone_failure_among_other_work_gets_a_look_and_a_table_only_now_and_then) {
    FastPath fast;
    unsigned looks = 0;
    for (std::size_t backlog = 1000; backlog < 1161; ++backlog) {
        looks += fast.is_worth_a_look(backlog) ? 1 : 0;
    }
    EXPECT(looks == 11);
    fast.selection_began();
    EXPECT(fast.is_worth_a_look(100));
}

TEST(a_selection_that_has_begun_is_not_put_off) {
    FastPath fast;
    fast.wait_for(Work::origin_failed, 50ms, 1, start);
    EXPECT(fast.wait_for(Work::origin_failed, std::nullopt, 1000, start) == 3ms);
    fast.selection_began();
    EXPECT(!fast.wait_for(Work::origin_failed, std::nullopt, 2000, start + 4ms));
}

TEST(routes_that_come_one_by_one_are_gathered_until_they_pause_or_for_a_second) {
    Gathering gathering;
    EXPECT(gathering.wait(start) == 2ms);
    for (Time now = start + 1ms; now < start + 1s; now += 1ms) {
        EXPECT(now + gathering.wait(now) ==
               std::min({now + 2ms + (now - start), now + 20ms, start + 1s}));
    }
    EXPECT(gathering.wait(start + 1s) == 2ms);
}

TEST(a_selection_lingers_once_and_never_after_a_failure_has_hurried_it) {
    FastPath fast;
    EXPECT(fast.linger(10ms, start) == 35ms);
    EXPECT(!fast.linger(1ms, start + 34ms));
    EXPECT(fast.linger(50ms, start + 1s) == 75ms);
    EXPECT(fast.wait_for(Work::other_news, 75ms, 1, start + 1s) == 2ms);
    EXPECT(fast.wait_for(Work::other_news, 50ms, 1, start + 2s) == 2ms);
    EXPECT(!fast.linger(2ms, start + 2s));
}

TEST(the_third_false_alarm_ends_belief_for_a_while) {
    Trust trust;
    EXPECT(!trust.strike(60s, start));
    EXPECT(!trust.strike(60s, start + 60s));
    EXPECT(trust.believed(start + 60s));
    EXPECT(trust.strike(60s, start + 120s));
    EXPECT(!trust.believed(start + 719s));
    EXPECT(trust.believed(start + 720s));
}

TEST(one_large_event_or_rare_ones_do_not_end_belief) {
    Trust trust;
    for (Time now = start; now < start + 500ms; now += 1ms) {
        EXPECT(!trust.strike(60s, now));
    }
    for (Time now = start + 1h; now < start + 9h; now += 1h) {
        EXPECT(!trust.strike(60s, now));
    }
}
