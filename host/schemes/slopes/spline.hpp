// `spline` slopes: those that join rational cubics with two continuous derivatives.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "schemes/grid/axis.hpp"

namespace taut::scheme {

/// A number from each of several lines. One line's elimination is a chain of dependent divisions, which lines
/// with the same tensions share.
struct Bundle {
  static constexpr int kLines = 8;

  std::array<double, kLines> of;
};

/// Solves one line of a grid after another, keeping its memory between them. Number is a double or a Bundle.
template <class Number>
class SplineSolver {
 public:
  explicit SplineSolver(const NodeAxis& axis);

  /// Replaces the values at the nodes by the slopes there, in the axis's unit. There is a tension for each
  /// span, above 2/3. Each run of values between NaNs is a spline of its own, and a value that stands alone
  /// gives NaN. In a bundle, a line that has any NaN gives nothing else.
  void solve(std::span<Number> line, std::span<const double> tensions);

 private:
  /// below d[i-1] + middle d[i] + above d[i+1] = right.
  struct Equation {
    double below;
    double middle;
    double above;
    Number right;
  };

  /// Piece k of the run is span `first_ + k`, going round a closed axis.
  [[nodiscard]] int span(int k) const { return first_ + k < spans_ ? first_ + k : first_ + k - spans_; }
  [[nodiscard]] double h(int k) const { return widths_[span(k)]; }
  [[nodiscard]] const Number& chord(int k) const { return chords_[span(k)]; }
  [[nodiscard]] Equation joint(int before, int after, std::span<const double> tensions) const;
  [[nodiscard]] Equation not_a_knot(int pieces, int near, int far) const;

  void solve_run(int pieces, std::span<const double> tensions);
  void solve_loop(std::span<const double> tensions);
  template <class Inner>
  void eliminate(int pieces, const Equation& first, Inner inner, const Equation& last,
                 std::vector<Number>& solution);

  int spans_;
  bool closed_;
  int first_ = 0;
  std::vector<double> widths_;
  std::vector<Number> chords_;
  std::vector<double> ratios_;
  std::vector<Number> slopes_;
};

}  // namespace taut::scheme
