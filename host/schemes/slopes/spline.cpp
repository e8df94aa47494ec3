#include "schemes/slopes/spline.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <type_traits>

namespace taut::scheme {
namespace {

template <class Operation>
[[gnu::always_inline]] inline Bundle line_by_line(const Bundle& a, const Bundle& b, Operation operation) {
  Bundle result;
#pragma GCC unroll 8
  for (int k = 0; k < Bundle::kLines; ++k) {
    result.of[k] = operation(a.of[k], b.of[k]);
  }
  return result;
}

template <class Number>
Number on_every_line(double number) {
  if constexpr (std::is_same_v<Number, Bundle>) {
    return line_by_line({}, {}, [number](double /*a*/, double /*b*/) { return number; });
  } else {
    return number;
  }
}

Bundle operator+(const Bundle& a, const Bundle& b) { return line_by_line(a, b, std::plus()); }
Bundle operator-(const Bundle& a, const Bundle& b) { return line_by_line(a, b, std::minus()); }
Bundle operator*(const Bundle& a, const Bundle& b) { return line_by_line(a, b, std::multiplies()); }
Bundle operator/(const Bundle& a, const Bundle& b) { return line_by_line(a, b, std::divides()); }
Bundle operator*(double a, const Bundle& b) { return on_every_line<Bundle>(a) * b; }

bool is_gap(double chord) { return std::isnan(chord); }
bool is_gap(const Bundle& /*chords*/) { return false; }

}  // namespace

template <class Number>
SplineSolver<Number>::SplineSolver(const NodeAxis& axis)
    : spans_(axis.spans()), closed_(axis.closed()), widths_(axis.widths()) {}

template <class Number>
void SplineSolver<Number>::solve(std::span<Number> line, std::span<const double> tensions) {
  chords_.resize(spans_);
  for (int i = 0; i < spans_; ++i) {
    chords_[i] = 1 / widths_[i] * (line[i + 1] - line[i]);
  }
  std::ranges::fill(line, on_every_line<Number>(std::numeric_limits<double>::quiet_NaN()));
  // A closed line is cut open at a gap, if it has one.
  int start = 0;
  while (closed_ && start < spans_ && !is_gap(chords_[start])) {
    ++start;
  }
  if (closed_ && start == spans_) {
    solve_loop(tensions);
    std::ranges::copy(slopes_, line.begin());
  }
  for (int done = 0; start < spans_ && done < spans_;) {
    first_ = (start + done) % spans_;
    int pieces = 0;
    while (done + pieces < spans_ && !is_gap(chord(pieces))) {
      ++pieces;
    }
    if (pieces > 0) {
      solve_run(pieces, tensions);
      for (int k = 0; k <= pieces; ++k) {
        line[closed_ ? span(k) : first_ + k] = slopes_[k];
      }
    }
    done += pieces + 1;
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
    -> Equation {
  const double r_before = tensions.empty() ? 3 : 3 * tensions[span(before)];
  const double r_after = tensions.empty() ? 3 : 3 * tensions[span(after)];
  return {h(after), h(after) * (r_before - 1) + h(before) * (r_after - 1), h(before),
          h(after) * r_before * chord(before) + h(before) * r_after * chord(after)};
}

/// The equation of an end, written as if it were the first: its piece is `near`, and the next is `far`.
template <class Number>
auto SplineSolver<Number>::not_a_knot(int pieces, int near, int far) const -> Equation {
  if (pieces == 1) {
    return {0, 1, 0, chord(near)};
  }
  if (pieces == 2) {
    return {0, 1, 1, 2 * chord(near)};  // A parabola.
  }
  const double both = h(near) + h(far);
  return {0, h(far), both,
          1 / both * ((h(near) + 2 * both) * h(far) * chord(near) + h(near) * h(near) * chord(far))};
}

/// At any tension, the end slopes are those of the polynomial spline.
template <class Number>
void SplineSolver<Number>::solve_run(int pieces, std::span<const double> tensions) {
  const auto joints = [this](std::span<const double> under) {
    return [this, under](int k) { return joint(k - 1, k, under); };
  };
  Equation last = not_a_knot(pieces, pieces - 1, pieces - 2);
  std::swap(last.below, last.above);
  eliminate(pieces, not_a_knot(pieces, 0, 1), joints({}), last, slopes_);
  if (std::ranges::any_of(tensions, [](double tension) { return tension != 1; })) {
    eliminate(pieces, {0, 1, 0, slopes_.front()}, joints(tensions), {0, 1, 0, slopes_.back()}, slopes_);
  }
}

/// The slopes depend linearly on the one at the seam: solve with that at 0 and at 1, then meet the seam's
/// equation.
template <class Number>
void SplineSolver<Number>::solve_loop(std::span<const double> tensions) {
  first_ = 0;
  const auto solve_from = [&](double seam, double data, std::vector<Number>& solution) {
    const Equation end{0, 1, 0, on_every_line<Number>(seam)};
    const auto inner = [&](int k) {
      Equation equation = joint(k - 1, k, tensions);
      equation.right = data * equation.right;
      return equation;
    };
    eliminate(spans_, end, inner, end, solution);
  };
  std::vector<Number> response;
  solve_from(0, 1, slopes_);
  solve_from(1, 0, response);
  const Equation seam = joint(spans_ - 1, 0, tensions);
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
void SplineSolver<Number>::eliminate(int pieces, const Equation& first, Inner inner, const Equation& last,
                                     std::vector<Number>& solution) {
  solution.resize(pieces + 1);
  ratios_.resize(pieces + 1);
  double ratio = 0;
  Number reduced = on_every_line<Number>(0);
  for (int k = 0; k <= pieces; ++k) {
    const Equation row = k == 0 ? first : k == pieces ? last : inner(k);
    const double inverse_pivot = 1 / (row.middle - row.below * ratio);
    ratios_[k] = ratio = row.above * inverse_pivot;
    solution[k] = reduced = inverse_pivot * (row.right - row.below * reduced);
  }
  for (int k = pieces - 1; k >= 0; --k) {
    solution[k] = reduced = solution[k] - ratios_[k] * reduced;
  }
}

template class SplineSolver<double>;
template class SplineSolver<Bundle>;

}  // namespace taut::scheme
