// `spline` slopes: those that join rational cubics with two continuous derivatives.
#pragma once

#include <span>
#include <vector>

#include "schemes/axis.hpp"

namespace taut::scheme {

/// Solves one line of a grid after another, keeping its memory between them.
class SplineSolver {
 public:
  explicit SplineSolver(const NodeAxis& axis);

  /// Replaces the values at the nodes by the slopes there, in the axis's unit. There is a tension for each
  /// span, above 2/3. Each run of values between NaNs is a spline of its own, and a value that stands alone
  /// gives NaN.
  void solve(std::span<double> line, std::span<const double> tensions);

 private:
  /// below d[i-1] + middle d[i] + above d[i+1] = right.
  struct Equation {
    double below;
    double middle;
    double above;
    double right;
  };

  /// Piece k of the run is span `first_ + k`, going round a closed axis.
  [[nodiscard]] int span(int k) const { return first_ + k < spans_ ? first_ + k : first_ + k - spans_; }
  [[nodiscard]] double h(int k) const { return widths_[span(k)]; }
  [[nodiscard]] double chord(int k) const { return chords_[span(k)]; }
  [[nodiscard]] Equation joint(int before, int after, std::span<const double> tensions) const;

  void solve_run(int pieces, std::span<const double> tensions);
  void solve_not_a_knot(int pieces);
  void solve_loop(std::span<const double> tensions);
  void eliminate(std::vector<double>& solution);

  int spans_;
  bool closed_;
  int first_ = 0;
  std::vector<double> widths_;
  std::vector<double> chords_;
  std::vector<Equation> system_;
  std::vector<double> ratios_;
  std::vector<double> slopes_;
};

}  // namespace taut::scheme
