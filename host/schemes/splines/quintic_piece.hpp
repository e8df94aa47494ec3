// The rational quintic of Casciola and Romani, "A Piecewise Rational Quintic Hermite Interpolant for use in
// CAGD".
#pragma once

#include <array>
#include <string_view>

#include "schemes/parameters.hpp"
#include "schemes/slopes/node_grid.hpp"

namespace taut::scheme {

/// μ₁ to μ₄. The weights at the ends are 1.
using QuinticWeights = std::array<double, 4>;
/// Coefficients, as in a Polynomial.
using Quintic = std::array<double, 6>;

/// Definition 2.
inline QuinticWeights weights_of_tensions(double v, double w) { return {v, v * v, w * w, w}; }

inline Quintic quintic_denominator(const QuinticWeights& mu) {
  return {1, 5 * mu[0], 10 * mu[1], 10 * mu[2], 5 * mu[3], 1};
}

/// Equation (5): each control point times its coefficient in the denominator.
inline Quintic quintic_numerator(const Piece& piece, const Quintic& below) {
  const auto& [rise, slope, bend] = piece;
  return {0,
          slope[0],
          (below[1] - 1) * slope[0] + bend[0] / 2,
          below[3] * rise - (below[4] - 1) * slope[1] + bend[1] / 2,
          below[4] * rise - slope[1],
          rise};
}

/// The weights hold a tension's square, so its range is narrower than a cubic's.
inline Parameter quintic_tension_key(std::string_view name, std::string_view shape, std::string_view help) {
  Parameter key = tension_key(name, shape, help);
  key.high = 1e6;
  key.slider_low = 0.001;
  key.slider_high = 100;
  return key;
}

}  // namespace taut::scheme
