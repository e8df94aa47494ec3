// Chooses the device for a task, and runs it there.
#pragma once

#include <vector>

#include "engine/task.hpp"

namespace taut::engine {

/// Returns the device that did the work.
template <class T>
Device fill_targets(const Task<T>& task, const kernels::Targets<T>& targets, const Run& run);

/// Infinity and its negative if no sample is finite.
template <class T>
Interval find_range(const Task<T>& task, int field, const Run& run);

/// The GPUs that a device of kind `cuda` names. Throws a DeviceError if there are none.
std::vector<int> gpus_of(Device device);

}  // namespace taut::engine
