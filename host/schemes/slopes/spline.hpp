// `spline` slopes: those that join rational cubics with two continuous derivatives.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "schemes/grid/axis.hpp"

namespace taut::scheme {

/// One number from each of several grid lines. Elimination is a chain of dependent divisions, which lines
/// with the same tensions can share.
struct LineBatch {
  static constexpr int kLines = 8;

  std::array<double, kLines> of;
};

/// Solves one grid line after another, reusing its buffers. Number is a double or a LineBatch.
template <class Number>
class SplineSolver {
 public:
  explicit SplineSolver(const NodeAxis& axis);

  /// Replaces the values at the nodes by the slopes there, in the axis's unit. There is a tension for each
  /// span, above 2/3. Each run of values between NaNs is a spline of its own, and an isolated value gives
  /// NaN. In a batch, a line that has any NaN comes out all NaN.
  void solve(std::span<Number> line, std::span<const double> tensions);

 private:
  /// below d[i-1] + middle d[i] + above d[i+1] = right.
  struct TridiagonalRow {
    double below;
    double middle;
    double above;
    Number right;
  };

  /// Segment k of the run is span `first_ + k`, wrapped on a closed axis.
  [[nodiscard]] int span(int k) const { return first_ + k < spans_ ? first_ + k : first_ + k - spans_; }
  [[nodiscard]] double h(int k) const { return widths_[span(k)]; }
  [[nodiscard]] const Number& secant(int k) const { return secants_[span(k)]; }
  [[nodiscard]] TridiagonalRow joint(int before, int after, std::span<const double> tensions) const;
  [[nodiscard]] TridiagonalRow not_a_knot(int segments, int near, int far) const;

  void solve_run(int segments, std::span<const double> tensions);
  void solve_loop(std::span<const double> tensions);
  template <class Inner>
  void eliminate(int segments, const TridiagonalRow& first, Inner inner, const TridiagonalRow& last,
                 std::vector<Number>& solution);

  int spans_;
  bool closed_;
  int first_ = 0;
  std::vector<double> widths_;
  std::vector<Number> secants_;
  std::vector<double> ratios_;
  std::vector<Number> slopes_;
};

}  // namespace taut::scheme
