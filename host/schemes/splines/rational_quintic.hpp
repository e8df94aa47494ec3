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
using QuinticCoefficients = std::array<double, 6>;

/// Definition 2.
inline QuinticWeights weights_of_tensions(double v, double w) { return {v, v * v, w * w, w}; }

inline QuinticCoefficients quintic_denominator(const QuinticWeights& mu) {
  return {1, 5 * mu[0], 10 * mu[1], 10 * mu[2], 5 * mu[3], 1};
}

/// Equation (5): each control point times its coefficient in the denominator.
inline QuinticCoefficients quintic_numerator(const HermiteSegment& segment,
                                             const QuinticCoefficients& denominator) {
  const auto& [rise, slope, second_derivative] = segment;
  return {0,
          slope[0],
          (denominator[1] - 1) * slope[0] + second_derivative[0] / 2,
          denominator[3] * rise - (denominator[4] - 1) * slope[1] + second_derivative[1] / 2,
          denominator[4] * rise - slope[1],
          rise};
}

/// The weights include a tension's square, so its range is narrower than for a cubic.
inline Parameter quintic_tension_key(std::string_view name, std::string_view shape, std::string_view help) {
  Parameter key = tension_key(name, shape, help);
  key.high = 1e6;
  key.slider_low = 0.001;
  key.slider_high = 100;
  return key;
}

}  // namespace taut::scheme
