// Rational Bézier patches joined into one B-spline surface.
#pragma once

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "exact/bezier_patch.hpp"

namespace taut::exact {

/// In homogeneous coordinates, with clamped knots. A curve has degree 0 along y, and one row.
struct BSplineSurface {
  int channels = 0;  ///< The coordinates, and then the weight.
  std::array<int, 2> degrees{};
  std::array<std::vector<double>, 2> knots;
  std::vector<std::vector<double>> rows;  ///< [row][column][channel]

  [[nodiscard]] std::size_t columns() const { return rows[0].size() / channels; }
};

/// From [rows][columns] patches between these breaks, with the fewest knots that keep the surface and give it
/// positive weights. Nothing if the patches cannot share their weights.
std::optional<BSplineSurface> join(std::span<const BezierPatch> patches, std::span<const double> x,
                                   std::span<const double> y);

}  // namespace taut::exact
