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
    EXPECT(!fast.wait_for(Work::origin_failed, 50ms, 10000, start));
    unsigned shortened = 0;
    for (int attempt = 0; attempt < 1000; ++attempt) {
        shortened += fast.wait_for(Work::origin_failed, 50ms, 1, start) ? 1 : 0;
    }
    EXPECT(shortened == 16);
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
