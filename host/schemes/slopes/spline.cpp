#include "schemes/slopes/spline.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <type_traits>

#include "core/assert.hpp"

namespace taut::scheme {
namespace {

template <class Operation>
[[gnu::always_inline]] inline LineBatch line_by_line(const LineBatch& a, const LineBatch& b,
                                                     Operation operation) {
  LineBatch result;
#pragma GCC unroll 8
  for (int k = 0; k < LineBatch::kLines; ++k) {
    result.of[k] = operation(a.of[k], b.of[k]);
  }
  return result;
}

template <class Number>
Number on_every_line(double number) {
  if constexpr (std::is_same_v<Number, LineBatch>) {
    return line_by_line({}, {}, [number](double /*a*/, double /*b*/) { return number; });
  } else {
    return number;
  }
}

LineBatch operator+(const LineBatch& a, const LineBatch& b) { return line_by_line(a, b, std::plus()); }
LineBatch operator-(const LineBatch& a, const LineBatch& b) { return line_by_line(a, b, std::minus()); }
LineBatch operator*(const LineBatch& a, const LineBatch& b) { return line_by_line(a, b, std::multiplies()); }
LineBatch operator/(const LineBatch& a, const LineBatch& b) { return line_by_line(a, b, std::divides()); }
LineBatch operator*(double a, const LineBatch& b) { return on_every_line<LineBatch>(a) * b; }

bool is_gap(double secant) { return std::isnan(secant); }
bool is_gap(const LineBatch& /*secants*/) { return false; }

}  // namespace

template <class Number>
SplineSolver<Number>::SplineSolver(const NodeAxis& axis)
    : spans_(axis.spans()), closed_(axis.closed()), widths_(axis.widths()) {}

template <class Number>
void SplineSolver<Number>::solve(std::span<Number> line, std::span<const double> tensions) {
  TAUT_ASSERT(std::ssize(line) == spans_ + 1 && std::ssize(tensions) == spans_);
  secants_.resize(spans_);
  for (int i = 0; i < spans_; ++i) {
    secants_[i] = 1 / widths_[i] * (line[i + 1] - line[i]);
  }
  std::ranges::fill(line, on_every_line<Number>(std::numeric_limits<double>::quiet_NaN()));
  // A closed line is cut open at a gap, if it has one.
  int start = 0;
  while (closed_ && start < spans_ && !is_gap(secants_[start])) {
    ++start;
  }
  if (closed_ && start == spans_) {
    solve_loop(tensions);
    std::ranges::copy(slopes_, line.begin());
  }
  for (int done = 0; start < spans_ && done < spans_;) {
    first_ = (start + done) % spans_;
    int segments = 0;
    while (done + segments < spans_ && !is_gap(secant(segments))) {
      ++segments;
    }
    if (segments > 0) {
      solve_run(segments, tensions);
      for (int k = 0; k <= segments; ++k) {
        line[closed_ ? span(k) : first_ + k] = slopes_[k];
      }
    }
    done += segments + 1;
  }
  if (closed_) {
    line.back() = line.front();
  }
}

/// Equal second derivatives where two pieces meet (Gregory and Sarfraz, "A rational cubic spline with
/// tension"). With no tensions, the pieces are polynomials.
template <class Number>
[[gnu::always_inline]] inline auto SplineSolver<Number>::joint(int before, int after,
                                                               std::span<const double> tensions) const
    -> TridiagonalRow {
  const double r_before = tensions.empty() ? 3 : 3 * tensions[span(before)];
  const double r_after = tensions.empty() ? 3 : 3 * tensions[span(after)];
  return {h(after), h(after) * (r_before - 1) + h(before) * (r_after - 1), h(before),
          h(after) * r_before * secant(before) + h(before) * r_after * secant(after)};
}

/// The not-a-knot end condition, written for the first node: `near` is the end segment, and `far` the next.
template <class Number>
auto SplineSolver<Number>::not_a_knot(int segments, int near, int far) const -> TridiagonalRow {
  if (segments == 1) {
    return {0, 1, 0, secant(near)};
  }
  if (segments == 2) {
    return {0, 1, 1, 2 * secant(near)};  // A parabola.
  }
  const double both = h(near) + h(far);
  return {0, h(far), both,
          1 / both * ((h(near) + 2 * both) * h(far) * secant(near) + h(near) * h(near) * secant(far))};
}

/// At any tension, the end slopes are those of the polynomial spline.
template <class Number>
void SplineSolver<Number>::solve_run(int segments, std::span<const double> tensions) {
  const auto joints = [this](std::span<const double> under) {
    return [this, under](int k) { return joint(k - 1, k, under); };
  };
  TridiagonalRow last = not_a_knot(segments, segments - 1, segments - 2);
  std::swap(last.below, last.above);
  eliminate(segments, not_a_knot(segments, 0, 1), joints({}), last, slopes_);
  if (std::ranges::any_of(tensions, [](double tension) { return tension != 1; })) {
    eliminate(segments, {0, 1, 0, slopes_.front()}, joints(tensions), {0, 1, 0, slopes_.back()}, slopes_);
  }
}

/// The slopes depend linearly on the one at the seam: solve with that at 0 and at 1, then meet the seam's
/// equation.
template <class Number>
void SplineSolver<Number>::solve_loop(std::span<const double> tensions) {
  first_ = 0;
  const auto solve_from = [&](double seam, double data, std::vector<Number>& solution) {
    const TridiagonalRow end{0, 1, 0, on_every_line<Number>(seam)};
    const auto inner = [&](int k) {
      TridiagonalRow equation = joint(k - 1, k, tensions);
      equation.right = data * equation.right;
      return equation;
    };
    eliminate(spans_, end, inner, end, solution);
  };
  std::vector<Number> response;
  solve_from(0, 1, slopes_);
  solve_from(1, 0, response);
  const TridiagonalRow seam = joint(spans_ - 1, 0, tensions);
  const Number slope =
      (seam.right - seam.below * slopes_[spans_ - 1] - seam.above * slopes_[1]) /
      (on_every_line<Number>(seam.middle) + seam.below * response[spans_ - 1] + seam.above * response[1]);
  for (int k = 0; k <= spans_; ++k) {
    slopes_[k] = slopes_[k] + slope * response[k];
  }
}

/// Thomas's algorithm. `inner(k)` gives the equation of node k.
template <class Number>
template <class Inner>
void SplineSolver<Number>::eliminate(int segments, const TridiagonalRow& first, Inner inner,
                                     const TridiagonalRow& last, std::vector<Number>& solution) {
  solution.resize(segments + 1);
  ratios_.resize(segments + 1);
  double ratio = 0;
  Number reduced = on_every_line<Number>(0);
  for (int k = 0; k <= segments; ++k) {
    const TridiagonalRow row = k == 0 ? first : k == segments ? last : inner(k);
    const double inverse_pivot = 1 / (row.middle - row.below * ratio);
    ratios_[k] = ratio = row.above * inverse_pivot;
    solution[k] = reduced = inverse_pivot * (row.right - row.below * reduced);
  }
  for (int k = segments - 1; k >= 0; --k) {
    solution[k] = reduced = solution[k] - ratios_[k] * reduced;
  }
}

template class SplineSolver<double>;
template class SplineSolver<LineBatch>;

}  // namespace taut::scheme
