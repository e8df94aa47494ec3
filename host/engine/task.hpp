// What a call samples, in a form that any device can work through block by block.
#pragma once

#include <algorithm>
#include <functional>

#include "core/fields.hpp"
#include "engine/blocks.hpp"
#include "engine/surface_data.hpp"

namespace taut::engine {

template <class T>
struct Task {
  SurfaceList parts;
  Block whole;
  std::size_t longest_side;
  bool dense;  ///< Whether a dense kernel does the work.
  /// Makes a block's samples on the queue's GPU, or on the CPU if there is no queue. The targets are in that
  /// device's memory and start at the block's first sample, and each surface's rows follow the last one's.
  std::function<void(kernels::cuda::Queue* queue, const Block& block, const kernels::Targets<T>& targets)>
      compute;
  std::size_t largest_block = SIZE_MAX;

  [[nodiscard]] int dimension() const { return parts.front()->info().dimension; }
  [[nodiscard]] Blocks blocks(std::size_t most_samples = SIZE_MAX) const {
    return {whole, std::min(most_samples, largest_block), longest_side};
  }
  /// Where a block lies in targets for the whole.
  [[nodiscard]] kernels::Targets<T> within(const kernels::Targets<T>& targets, const Block& block) const {
    return targets.from(block.surface * whole.rows + block.row, block.column, dimension());
  }
};

/// For scattered points.
void require_single(SurfaceList parts);

/// Both refer to their arguments.
template <class T>
Task<T> make_task(SurfaceList parts, const Grid& grid, const Run& run);
template <class T>
Task<T> make_task(SurfaceList parts, const Points& points, const Run& run);

}  // namespace taut::engine
