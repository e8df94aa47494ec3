// Dense work that stores no samples, and keeps only their statistics.
#pragma once

#include <cstddef>

#include "core/blocks.hpp"
#include "core/forms/stats.hpp"
#include "core/jobs/jobs.hpp"

namespace taut::kernels {

/// One block of a grid. The arrays are of the whole grid, in host memory, and are set if `groups` needs them.
template <class T>
struct StatsJob {
  GridJob<T> grid;  ///< Of the block alone, with no fix-ups and no trim.
  Block block;
  unsigned groups = 0;
  T noise = 0;
  const Buffer<T>* widths = nullptr;
  const Buffer<T>* weights = nullptr;
  const Buffer<RowFootprint<T>>* rows = nullptr;
  const Buffer<T>* node_heights = nullptr;  ///< See `node_heights_of`.
  const Buffer<T>* reference = nullptr;
  std::size_t reference_pitch = 0;

  /// `place(array)` says where the kernel will find each array.
  template <class Placement>
  [[nodiscard]] StatsInputs<T> inputs(Placement place) const {
    StatsInputs<T> placed{.groups = groups, .noise = noise, .reference_pitch = reference_pitch};
    if ((groups & kShapes) != 0) {
      placed.widths = place(*widths) + block.column;
      placed.weights = place(*weights) + block.column;
      placed.rows = place(*rows) + block.row;
    }
    if ((groups & kOvershoots) != 0) {
      placed.corners = node_heights_of(*grid.form, *node_heights, place);
    }
    if ((groups & kErrors) != 0) {
      placed.reference = place(*reference) + block.row * reference_pitch + block.column;
    }
    return placed;
  }
};

/// From packed heights at the nodes, or, if there are none, from a net that holds them.
template <class T, class Placement>
NodeHeights<T> node_heights_of(const Form<T>& form, const Buffer<T>& packed, Placement place) {
  if (packed.size() > 0) {
    return {place(packed), form.base.y().order == 1 ? 0 : form.x.offsets().size()};
  }
  const LayerView<T> base = form.base.view(place);
  return {base.net, base.y.stride * base.columns, static_cast<std::size_t>(base.x.stride)};
}

}  // namespace taut::kernels
