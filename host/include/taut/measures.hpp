// What can be said of a surface's shape.
#pragma once

#include <limits>

#include "taut/surface.hpp"

namespace taut {

/// Taken on the samples that are not missing. NaN where a measure does not apply, or there is no sample.
struct Measures {
  static constexpr double none = std::numeric_limits<double>::quiet_NaN();

  // Of heights:
  double min = none;
  double max = none;
  double overshoot = none;  ///< The furthest that a sample leaves the range of its cell's corners.
  // Of surfaces:
  double convex_share = none;  ///< Of the samples, those whose Gaussian curvature is 0 or more, to rounding.
  double area = none;
  double energy = none;  ///< The integral of dxx² + 2 dxy² + dyy²; of dxx² for a curve.
};

/// Measures in f64, over all the surfaces.
Measures measure(const Surface& surface, const Grid& grid, const Run& run = {});

/// What `continuity` gives for a single patch, or for patches that continue one another exactly.
constexpr int infinitely_smooth = 99;

/// The highest order to which derivatives really agree across every patch border, over all the surfaces:
/// 1 for C¹, and -1 where the surface itself jumps.
int continuity(const Surface& surface, unsigned threads = 0);

}  // namespace taut
