// One surface's grid of samples in a mesh: its positions and trim loops, and estimates of its extent and
// spacing in space.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "base/geometry.hpp"
#include "taut/files.hpp"
#include "taut/georeference.hpp"
#include "taut/trim.hpp"

namespace taut::mesh {

class SurfaceGrid {
 public:
  /// With a tolerance, `grid` only says where the samples start and end.
  SurfaceGrid(const Surface& surface, const Grid& grid, std::optional<double> tolerance,
              const WriteOptions& options);

  /// Without its trim.
  [[nodiscard]] const Surface& surface() const { return surface_; }
  /// Its axes ascend if there are loops.
  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const std::vector<TrimLoop>& loops() const { return loops_; }
  [[nodiscard]] std::size_t samples() const { return grid_.x.size() * grid_.y.size(); }

  [[nodiscard]] bool has_heights() const { return heights_; }
  /// The point in space of a height at (x, y).
  [[nodiscard]] Vec3 lift(double x, double y, double height) const;

  /// Estimated from a few samples, so it may be slightly too small.
  [[nodiscard]] const BoundingBox& bounds() const { return bounds_; }
  /// Whether floats, counted from `origin`, hold the samples to a hundredth of their spacing.
  [[nodiscard]] bool suits_floats(Vec3 origin = {}) const;
  /// The most by which such floats would move a sample.
  [[nodiscard]] double float_rounding(Vec3 origin = {}) const;

  /// Whether a triangle is wider than the noise along an edge that has collapsed to a point. With `floats`,
  /// it must also face the same way once its corners are rounded.
  [[nodiscard]] bool has_area(Vec3 a, Vec3 b, Vec3 c, bool floats) const;

 private:
  void flatten_trim(const Surface& trimmed, std::optional<double> tolerance);
  void estimate_extent(bool with_heights, const Run& run);
  /// The greatest magnitude of each coordinate, measured from `origin`.
  [[nodiscard]] Vec3 reach(Vec3 origin) const;

  Surface surface_;
  Grid grid_;
  std::vector<TrimLoop> loops_;
  bool heights_;
  std::optional<Georeference> place_;  // Unset if the axes are already lengths on the ground.
  BoundingBox bounds_;
  std::array<Vec3, 2>
      steps_{};  // For each axis, its finest step in space where the surface is most stretched.
  double noise_ = 0;
};

}  // namespace taut::mesh
