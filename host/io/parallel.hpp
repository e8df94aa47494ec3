#pragma once

#include <cstddef>
#include <functional>

namespace taut::io {

/// Calls `work` for each index below `count`, on at most `threads` threads, or on all if that is 0.
void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& work);

}  // namespace taut::io
