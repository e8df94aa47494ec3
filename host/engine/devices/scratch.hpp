// Buffers of taut's own, through which samples pass a block at a time.
#pragma once

#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <vector>

#include "base/parallel.hpp"
#include "core/jobs/backend.hpp"
#include "engine/plan_spec.hpp"

namespace taut::engine {

/// One field after another, each with rows of a whole number of `row_alignment` bytes.
template <class T>
struct PackedLayout {
  FieldSet fields;
  int dimension;
  std::size_t row_alignment = sizeof(T);

  [[nodiscard]] std::size_t pitch(int field, const Block& block) const {
    const std::size_t numbers = block.columns * kernels::components_of(field, dimension);
    return kernels::has_field(fields, field) ? kernels::round_up(numbers, row_alignment / sizeof(T)) : 0;
  }

  [[nodiscard]] std::size_t bytes(const Block& block) const {
    std::size_t numbers = 0;
    for (int field = 0; field < kernels::kFieldCount; ++field) {
      numbers += pitch(field, block) * block.rows * block.surfaces;
    }
    return numbers * sizeof(T);
  }

  [[nodiscard]] kernels::Targets<T> targets(void* memory, const Block& block) const {
    kernels::Targets<T> laid_out;
    T* next = static_cast<T*>(memory);
    for (int field = 0; field < kernels::kFieldCount; ++field) {
      laid_out.pitch[field] = pitch(field, block);
      laid_out.data[field] = laid_out.pitch[field] > 0 ? next : nullptr;
      next += laid_out.pitch[field] * block.rows * block.surfaces;
    }
    return laid_out;
  }
};

/// Cuts a region into blocks of at most `samples`, and halves them until one takes at most `room` bytes and
/// `allocate(blocks)` finds the memory. `samples` is left at the size that served.
template <class T, class Allocate>
Blocks fit_blocks(const Block& region, std::size_t& samples, std::size_t longest_side,
                  const PackedLayout<T>& layout, std::size_t room, Allocate allocate) {
  constexpr std::size_t kLeastRetry = 64 << 10;
  for (;; samples /= 2) {
    const Blocks blocks(region, samples, longest_side);
    try {
      if (samples <= 1 || layout.bytes(blocks[0]) <= room) {
        allocate(blocks);
        return blocks;
      }
    } catch (const kernels::OutOfDeviceMemory&) {
      if (layout.bytes(blocks[0]) < kLeastRetry) {
        throw;
      }
    }
  }
}

/// Calls `work(block, targets)` for each block of a region, with targets in the back end's memory that last
/// for the work which that call queues. The back end says how large the blocks are, and how many run at once.
template <class T, class Work>
void for_each_scratch_block(kernels::Backend& backend, const Block& region, const PackedLayout<T>& layout,
                            std::size_t budget, Work work) {
  constexpr std::size_t kLeastRows = 64;  // Enough to repay the start of a dense kernel's walk.
  const kernels::Backend::Traits traits = backend.traits();
  std::size_t samples = region.rows > 1 ? traits.scratch_samples : traits.scratch_samples / 4;
  std::vector<kernels::Allocation> buffers;
  const Blocks blocks =
      fit_blocks(region, samples, region.rows > 1 ? samples / kLeastRows : samples, layout,
                 budget / traits.scratch_buffers, [&](const Blocks& cut) {
                   buffers.assign(std::min<std::size_t>(traits.scratch_buffers, cut.count()), nullptr);
                   std::ranges::generate(buffers, [&] { return backend.borrow(layout.bytes(cut[0])); });
                 });
  std::atomic<std::size_t> next = 0;
  parallel_for(buffers.size(), [&](std::size_t buffer) {
    for (std::size_t index = next++; index < blocks.count(); index = next++) {
      // Isolated, so that a thread that waits in there takes up no other buffer's loop.
      tbb::this_task_arena::isolate(
          [&] { work(blocks[index], layout.targets(buffers[buffer].get(), blocks[index])); });
    }
  });
}

}  // namespace taut::engine
