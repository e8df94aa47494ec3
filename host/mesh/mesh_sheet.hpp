// One surface of a mesh: where it is sampled, where its samples lie in space, and how finely.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "base/geometry.hpp"
#include "taut/files.hpp"
#include "taut/georeference.hpp"
#include "taut/trim.hpp"

namespace taut::io {

class MeshSheet {
 public:
  /// With a tolerance, `grid` only says where the samples start and end.
  MeshSheet(const Surface& surface, const Grid& grid, std::optional<double> tolerance,
            const WriteOptions& options);

  /// Without its trim.
  [[nodiscard]] const Surface& surface() const { return surface_; }
  /// Its axes ascend if there are loops.
  [[nodiscard]] const Grid& grid() const { return grid_; }
  [[nodiscard]] const std::vector<TrimLoop>& loops() const { return loops_; }
  [[nodiscard]] std::size_t samples() const { return grid_.x.size() * grid_.y.size(); }

  [[nodiscard]] bool has_heights() const { return heights_; }
  /// Where a height lies in space.
  [[nodiscard]] Vector lift(double x, double y, double height) const;

  /// Of a few samples, so somewhat small.
  [[nodiscard]] const Box& bounds() const { return bounds_; }
  /// Whether floats, counted from `origin`, hold the samples to a hundredth of their spacing.
  [[nodiscard]] bool suits_floats(Vector origin = {}) const;
  /// The most by which such floats would move a sample.
  [[nodiscard]] double float_rounding(Vector origin = {}) const;

  /// Whether a triangle is wider than the noise along an edge that has collapsed to a point. With `floats`,
  /// it must also face the same way once its corners are rounded.
  [[nodiscard]] bool has_area(Vector a, Vector b, Vector c, bool floats) const;

 private:
  void take_trim(const Surface& trimmed, std::optional<double> tolerance);
  void survey(bool with_heights, const Run& run);
  /// The greatest size of each coordinate.
  [[nodiscard]] Vector reach(Vector origin) const;

  Surface surface_;
  Grid grid_;
  std::vector<TrimLoop> loops_;
  bool heights_;
  std::optional<Georeference> place_;  // Unless it is plain.
  Box bounds_;
  std::array<Vector, 2> steps_;  // Along each axis, the least that neighbours lie apart where it is widest.
  double noise_ = 0;
};

}  // namespace taut::io
