#include "core/forms/local_slopes.hpp"

#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>

namespace taut::kernels {
namespace {

constexpr double kNoWidth = std::numeric_limits<double>::quiet_NaN();

std::array<double, 4> neighbour_offsets(const NearWidths& widths) {
  return {-widths[1] - widths[0], -widths[1], widths[2], widths[2] + widths[3]};
}

/// Unlike ==, this takes NaN for itself.
bool same_widths(const NearWidths& a, const NearWidths& b) {
  using Bits = std::array<std::uint64_t, 4>;
  return std::bit_cast<Bits>(a) == std::bit_cast<Bits>(b);
}

}  // namespace

std::array<double, 4> smooth_weights(const NearWidths& widths, int order, std::array<bool, 4> exists) {
  const std::array<double, 4> at = neighbour_offsets(widths);
  for (int k = 0; k < 4; ++k) {
    exists[k] = exists[k] && !std::isnan(at[k]);
  }
  // Derivatives at 0 of Lagrange's polynomial for neighbour k: (x / at[k]) Π (x - at[m]) / (at[k] - at[m]).
  std::array<double, 4> weights{};
  for (int k = 0; k < 4; ++k) {
    double first = 1 / at[k];
    double second_over_first = 0;
    for (int m = 0; m < 4; ++m) {
      if (m != k && exists[m]) {
        first *= at[m] / (at[m] - at[k]);
        second_over_first -= 2 / at[m];
      }
    }
    weights[k] = !exists[k] ? 0 : order == 1 ? first : first * second_over_first;
  }
  return weights;
}

double GappedDerivative::operator()(const NearWidths& widths, const std::array<double, 4>& differences) {
  const std::array<double, 4> at = neighbour_offsets(widths);
  std::array<bool, 4> exists{};
  unsigned pattern = 0;
  for (int k = 0; k < 4; ++k) {
    exists[k] = !std::isnan(differences[k]) && !std::isnan(at[k]);
    pattern |= exists[k] ? 1U << k : 0;
  }
  if (pattern == 0) {
    return std::numeric_limits<double>::quiet_NaN();
  }
  Remembered& known = by_neighbours_[pattern];
  if (!same_widths(known.widths, widths)) {
    known = {widths, smooth_weights(widths, order_, exists)};
  }
  double sum = 0;
  for (int k = 0; k < 4; ++k) {
    sum += exists[k] ? known.weights[k] * differences[k] : 0;
  }
  return sum;
}

template <class T>
SlopeAxis<T>::SlopeAxis(const std::vector<double>& spans, bool closed)
    : nodes_(static_cast<int>(spans.size()) + 1),
      closed_(closed),
      exact_widths_(pitch()),
      arrays_(6 * pitch()) {
  for (int span = -kHalo; span < nodes_ + kHalo; ++span) {
    const bool inside = span >= 0 && span < nodes_ - 1;
    const double width = inside ? spans[span] : closed ? spans[node_at(span)] : kNoWidth;
    exact_widths_[span + kHalo] = width;
    arrays_[4 * pitch() + span + kHalo] = static_cast<T>(width);
    arrays_[5 * pitch() + span + kHalo] = static_cast<T>(1 / width);
  }
  std::array<double, 4> weights{};
  for (int node = 0; node < nodes_; ++node) {
    if (node == 0 || !same_widths(widths_near(node), widths_near(node - 1))) {
      weights = smooth_weights(widths_near(node), 1);
    }
    for (int k = 0; k < 4; ++k) {
      arrays_[k * pitch() + node + kHalo] = static_cast<T>(weights[k]);
    }
  }
}

template class SlopeAxis<float>;
template class SlopeAxis<double>;

}  // namespace taut::kernels
