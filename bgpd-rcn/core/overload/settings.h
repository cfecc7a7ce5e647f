// SPDX-License-Identifier: GPL-2.0-or-later
// Batching's and adaptive MRAI's part of the configuration.
#pragma once

#include "core/base/config.h"
#include "core/overload/adaptive_mrai.h"
#include "core/overload/batching.h"

namespace rcn {

Batching::Settings batching_settings(const rcn_config& config);
AdaptiveMrai::Settings mrai_settings(const rcn_config& config);

}  // namespace rcn
