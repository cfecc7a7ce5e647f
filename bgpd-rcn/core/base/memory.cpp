// SPDX-License-Identifier: GPL-2.0-or-later
#include "core/base/memory.h"

namespace rcn {

[[gnu::weak]] void* allocate(Memory /*kind*/, std::size_t size) { return ::operator new(size); }

[[gnu::weak]] void release(Memory /*kind*/, void* block) noexcept { ::operator delete(block); }

}  // namespace rcn
