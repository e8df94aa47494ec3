#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "engine/devices/device_selection.hpp"
#include "engine/devices/scratch.hpp"

namespace taut::engine {

/// Brings samples from GPUs to the host, through two staging slots on each: while the host empties one, the
/// other is being computed or copied. It keeps the slots from one call to the next.
template <class T>
class Readback {
 public:
  Readback(FieldSet fields, int dimension);

  /// Finds slots for a region's blocks. All together, on the GPUs and pinned, they take at most `budget`
  /// bytes.
  Blocks reserve(Backends backends, const Block& region, std::size_t budget);

  /// Fills targets in host memory. There is a sampler for each back end, and `poll` may be empty.
  void fill(Backends backends, std::span<const kernels::Sampler<T>* const> samplers, const Block& region,
            const kernels::Targets<T>& targets, std::size_t budget, const std::function<void()>& poll);

 private:
  struct StagingSlot {
    kernels::Allocation device;
    kernels::Allocation pinned;
    Block block;
    kernels::Pending<void> download;  ///< Empty unless the block is on its way.
  };

  void empty_into(StagingSlot& slot, const Block& region, const kernels::Targets<T>& targets) const;
  /// After a failure, so that no copy is still using a slot.
  void abandon_downloads() noexcept;

  PackedLayout<T> layout_;
  std::size_t most_samples_ = std::size_t{1}
                              << 24U;  ///< In a block. It falls when a GPU runs short of memory.
  std::size_t slot_bytes_ = 0;
  std::vector<StagingSlot> slots_;  ///< Slot k is on back end k, modulo their count.
};

}  // namespace taut::engine
