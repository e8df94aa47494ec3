// Work on GPUs whose result the host wants. It passes through buffers of taut's own, a block at a time.
#pragma once

#include <span>

#include "engine/task.hpp"

namespace taut::engine {

/// Fills targets in host memory. All the buffers together, on the GPUs and pinned, stay within `budget`
/// bytes.
template <class T>
void relay_samples(const Task<T>& task, std::span<const int> gpus, const kernels::Targets<T>& targets,
                   std::size_t budget);

/// The least and the greatest finite sample of a scalar field; infinity and its negative if there is none.
template <class T>
Interval relay_range(const Task<T>& task, std::span<const int> gpus, int field, std::size_t budget);

}  // namespace taut::engine
