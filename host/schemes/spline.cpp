#include "schemes/spline.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace taut::scheme {

SplineSolver::SplineSolver(const NodeAxis& axis)
    : spans_(axis.spans()), closed_(axis.closed()), widths_(spans_), chords_(spans_) {
  for (int i = 0; i < spans_; ++i) {
    widths_[i] = axis.width(i);
  }
}

void SplineSolver::solve(std::span<double> line, std::span<const double> tensions) {
  for (int i = 0; i < spans_; ++i) {
    chords_[i] = (line[i + 1] - line[i]) / widths_[i];
  }
  std::ranges::fill(line, std::numeric_limits<double>::quiet_NaN());
  const auto is_gap = [](double chord) { return std::isnan(chord); };
  // A closed line is cut open at a gap, if it has one.
  const int start = closed_ ? std::ranges::find_if(chords_, is_gap) - chords_.begin() : 0;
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
SplineSolver::Equation SplineSolver::joint(int before, int after, std::span<const double> tensions) const {
  const double r_before = tensions.empty() ? 3 : 3 * tensions[span(before)];
  const double r_after = tensions.empty() ? 3 : 3 * tensions[span(after)];
  return {h(after), h(after) * (r_before - 1) + h(before) * (r_after - 1), h(before),
          h(after) * r_before * chord(before) + h(before) * r_after * chord(after)};
}

/// At any tension, the end slopes are those of the polynomial spline.
void SplineSolver::solve_run(int pieces, std::span<const double> tensions) {
  solve_not_a_knot(pieces);
  if (std::ranges::any_of(tensions, [](double tension) { return tension != 1; })) {
    system_.front() = {0, 1, 0, slopes_.front()};
    system_.back() = {0, 1, 0, slopes_.back()};
    for (int k = 1; k < pieces; ++k) {
      system_[k] = joint(k - 1, k, tensions);
    }
    eliminate(slopes_);
  }
}

void SplineSolver::solve_not_a_knot(int pieces) {
  // The equation of an end, written as if it were the first: its piece is `near`, and the next is `far`.
  const auto end = [&](int near, int far) -> Equation {
    if (pieces == 1) {
      return {0, 1, 0, chord(near)};
    }
    if (pieces == 2) {
      return {0, 1, 1, 2 * chord(near)};  // A parabola.
    }
    const double both = h(near) + h(far);
    return {0, h(far), both,
            ((h(near) + 2 * both) * h(far) * chord(near) + h(near) * h(near) * chord(far)) / both};
  };
  system_.resize(pieces + 1);
  system_.front() = end(0, 1);
  system_.back() = end(pieces - 1, pieces - 2);
  std::swap(system_.back().below, system_.back().above);
  for (int k = 1; k < pieces; ++k) {
    system_[k] = joint(k - 1, k, {});
  }
  eliminate(slopes_);
}

/// The slopes depend linearly on the one at the seam: solve with that at 0 and at 1, then meet the seam's
/// equation.
void SplineSolver::solve_loop(std::span<const double> tensions) {
  first_ = 0;
  system_.assign(spans_ + 1, {0, 1, 0, 0});
  for (int k = 1; k < spans_; ++k) {
    system_[k] = joint(k - 1, k, tensions);
  }
  eliminate(slopes_);
  for (int k = 0; k <= spans_; ++k) {
    system_[k].right = k == 0 || k == spans_ ? 1 : 0;
  }
  std::vector<double> response;
  eliminate(response);
  const Equation seam = joint(spans_ - 1, 0, tensions);
  const double slope = (seam.right - seam.below * slopes_[spans_ - 1] - seam.above * slopes_[1]) /
                       (seam.middle + seam.below * response[spans_ - 1] + seam.above * response[1]);
  for (int k = 0; k <= spans_; ++k) {
    slopes_[k] += slope * response[k];
  }
}

/// Thomas's algorithm.
void SplineSolver::eliminate(std::vector<double>& solution) {
  const int count = static_cast<int>(system_.size());
  solution.resize(count);
  ratios_.resize(count);
  double ratio = 0;
  double reduced = 0;
  for (int k = 0; k < count; ++k) {
    const Equation& row = system_[k];
    const double inverse_pivot = 1 / (row.middle - row.below * ratio);
    ratios_[k] = ratio = row.above * inverse_pivot;
    solution[k] = reduced = (row.right - row.below * reduced) * inverse_pivot;
  }
  for (int k = count - 2; k >= 0; --k) {
    solution[k] -= ratios_[k] * solution[k + 1];
  }
}

}  // namespace taut::scheme
