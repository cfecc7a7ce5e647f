// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/overload/settings.h"

namespace rcn {

using std::chrono::milliseconds;

Batching::Settings batching_settings(const rcn_config& config) {
    return {config.batching.enabled, config.batching.limit, milliseconds{config.batching.max_wait}};
}

AdaptiveMrai::Settings mrai_settings(const rcn_config& config) {
    AdaptiveMrai::Settings schemes;
    if (const auto& dynamic = config.mrai.dynamic; dynamic.enabled) {
        const auto& [low, medium, high] = dynamic.levels;
        schemes.dynamic = {{milliseconds{low}, milliseconds{medium}, milliseconds{high}},
                           milliseconds{dynamic.thresholds.down},
                           milliseconds{dynamic.thresholds.up}};
    }
    if (const auto& degree = config.mrai.degree; degree.enabled) {
        schemes.by_degree = {degree.threshold, milliseconds{degree.intervals.low},
                             milliseconds{degree.intervals.high}};
    }
    return schemes;
}

}  // namespace rcn
