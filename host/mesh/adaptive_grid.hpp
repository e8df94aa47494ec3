// The samples that keep a mesh or a polyline within a distance of the true shape.
#pragma once

#include <cstddef>

#include "taut/files.hpp"

namespace taut::mesh {

/// So that an index fits every format's integers.
constexpr std::size_t kMostMeshSamples = (std::size_t{1} << 31U) - 1;

struct FittedGrid {
  Grid grid;
  /// For `trim_loops`, if the surface has a trim.
  double trim_tolerance = 0;
};

/// Samples from the first to the last of `within`, for one surface or curve. They lie on every node,
/// and evenly between two. `options` give the threads, and the chance to cancel.
FittedGrid fit_grid(const Surface& surface, const Grid& within, double tolerance,
                    const WriteOptions& options);

}  // namespace taut::mesh
