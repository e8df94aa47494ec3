#include "schemes/slopes/smooth.hpp"

#include <cmath>
#include <limits>

namespace taut::scheme {

std::array<double, 4> smooth_weights(const NodeAxis& axis, int node, int order, std::array<bool, 4> exists) {
  const double before = axis.width(node - 1);
  const double after = axis.width(node);
  const std::array<double, 4> at{-before - axis.width(node - 2), -before, after,
                                 after + axis.width(node + 1)};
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

double smooth_derivative(const NodeAxis& axis, int node, int order,
                         const std::array<double, 4>& differences) {
  std::array<bool, 4> exists{};
  for (int k = 0; k < 4; ++k) {
    exists[k] = !std::isnan(differences[k]) && axis.node_at(node + kSteps[k]).has_value();
  }
  const std::array<double, 4> weights = smooth_weights(axis, node, order, exists);
  double sum = 0;
  for (int k = 0; k < 4; ++k) {
    sum += exists[k] ? weights[k] * differences[k] : 0;
  }
  return exists == std::array<bool, 4>{} ? std::numeric_limits<double>::quiet_NaN() : sum;
}

}  // namespace taut::scheme
