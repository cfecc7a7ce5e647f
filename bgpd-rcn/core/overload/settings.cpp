// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/overload/settings.h"

namespace rcn {

using std::chrono::milliseconds;

namespace {

AdaptiveMrai::Dynamic levels_of(const rcn_config& config) {
    const auto& [low, medium, high] = config.mrai.dynamic.levels;
    const auto& [down, up] = config.mrai.dynamic.thresholds;
    return {{milliseconds{low}, milliseconds{medium}, milliseconds{high}},
            milliseconds{down},
            milliseconds{up}};
}

}  // namespace

Batching::Settings batching_settings(const rcn_config& config) {
    return {config.batching.enabled, config.batching.limit, milliseconds{config.batching.max_wait}};
}

AdaptiveMrai::Settings mrai_settings(const rcn_config& config) {
    AdaptiveMrai::Settings schemes;
    if (config.mrai.dynamic.enabled) {
        schemes.dynamic = levels_of(config);
        // By value, since a saved configuration has no line that repeats a default.
        schemes.dynamic->scales = schemes.dynamic == levels_of(rcn_default_config());
    }
    if (const auto& degree = config.mrai.degree; degree.enabled) {
        schemes.by_degree = {degree.threshold, milliseconds{degree.intervals.low},
                             milliseconds{degree.intervals.high}};
        if (degree.links > 0) {
            schemes.by_degree->links = degree.links;
        }
    }
    return schemes;
}

}  // namespace rcn
