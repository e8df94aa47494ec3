#pragma once

#include <array>
#include <span>
#include <vector>

#include "taut/trim.hpp"

namespace taut::scheme {

/// The key `trim` of a surface: closed loops of curves in its parameter plane.
class Trim {
 public:
  /// A control point, not multiplied by its weight.
  struct WeightedPoint {
    std::array<double, 2> at;
    double weight = 1;
  };
  using BezierSegment = std::vector<WeightedPoint>;

  /// Throws an Error that names the loop, the curve and the cause.
  Trim(std::span<const Scene> loops, Interval x, Interval y);

  /// Flattens each loop to a polygon; see `trim_loops`.
  [[nodiscard]] std::vector<TrimLoop> polygons(double tolerance) const;

 private:
  [[nodiscard]] std::vector<BezierSegment> read_loop(const Scene& loop) const;
  [[nodiscard]] std::array<double, 2> step(const WeightedPoint& from, const WeightedPoint& to) const;
  [[nodiscard]] bool misses_domain(const BezierSegment& piece) const;
  [[nodiscard]] double distance_from_chord(const BezierSegment& piece) const;
  void flatten(const BezierSegment& piece, double tolerance, int depth, TrimLoop& corners) const;

  std::array<Interval, 2> domain_;
  std::vector<std::vector<BezierSegment>> loops_;
};

}  // namespace taut::scheme
