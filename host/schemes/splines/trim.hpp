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
  struct Point {
    std::array<double, 2> at;
    double weight = 1;
  };
  using Bezier = std::vector<Point>;

  /// Throws an Error that names the loop, the curve and the cause.
  Trim(std::span<const Scene> loops, Interval x, Interval y);

  /// As `trim_loops` gives them.
  [[nodiscard]] std::vector<TrimLoop> polygons(double tolerance) const;

 private:
  [[nodiscard]] std::vector<Bezier> read_loop(const Scene& loop) const;
  [[nodiscard]] std::array<double, 2> step(const Point& from, const Point& to) const;
  [[nodiscard]] bool misses_domain(const Bezier& piece) const;
  [[nodiscard]] double bulge(const Bezier& piece) const;
  void flatten(const Bezier& piece, double tolerance, int depth, TrimLoop& corners) const;

  std::array<Interval, 2> domain_;
  std::vector<std::vector<Bezier>> loops_;
};

}  // namespace taut::scheme
