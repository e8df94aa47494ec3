#include "schemes/reference.hpp"

#include <cmath>

namespace taut::test {

double bernstein(std::size_t degree, std::size_t k, double t) {
  const auto factorial = [](std::size_t n) { return std::round(std::tgamma(n + 1)); };
  return factorial(degree) / factorial(k) / factorial(degree - k) * std::pow(t, k) *
         std::pow(1 - t, degree - k);
}

double rational_bezier(const Numbers& values, const Numbers& weights, double t) {
  double above = 0;
  double below = 0;
  for (std::size_t k = 0; k < values.size(); ++k) {
    above += weights[k] * bernstein(values.size() - 1, k, t) * values[k];
    below += weights[k] * bernstein(values.size() - 1, k, t);
  }
  return above / below;
}

double blending(std::size_t n, double t) {
  double sum = 0;
  for (std::size_t k = n + 1; k <= 2 * n + 1; ++k) {
    sum += bernstein(2 * n + 1, k, t);
  }
  return sum;
}

double tension_cubic(const std::array<double, 4>& data, double h, double w, double t) {
  const auto [f0, f1, d0, d1] = data;
  return rational_bezier({f0, f0 + h * d0 / (3 * w), f1 - h * d1 / (3 * w), f1}, {1, w, w, 1}, t);
}

double rational_quintic(const std::array<double, 3>& start, const std::array<double, 3>& end, double h,
                        const std::array<double, 4>& mu, double t) {
  const auto [f0, d0, s0] = start;
  const auto [f1, d1, s1] = end;
  return rational_bezier({f0, f0 + h * d0 / (5 * mu[0]),
                          f0 + (5 * mu[0] - 1) * h * d0 / (10 * mu[1]) + h * h * s0 / (20 * mu[1]),
                          f1 - (5 * mu[3] - 1) * h * d1 / (10 * mu[2]) + h * h * s1 / (20 * mu[2]),
                          f1 - h * d1 / (5 * mu[3]), f1},
                         {1, mu[0], mu[1], mu[2], mu[3], 1}, t);
}

double blended_patch(std::size_t n, const EdgeCurves& p, const EdgeCurves& q, double u, double v) {
  const double a = blending(n, u);
  const double b = blending(n, v);
  return (1 - b) * p(0, u) + b * p(1, u) + (1 - a) * q(0, v) + a * q(1, v) -
         ((1 - a) * (1 - b) * p(0, 0) + a * (1 - b) * p(0, 1) + (1 - a) * b * p(1, 0) + a * b * p(1, 1));
}

CellCoord::CellCoord(double x, double y)
    : i(span_of(xs(), x)),
      j(span_of(ys(), y)),
      h(xs()[i + 1] - xs()[i]),
      k(ys()[j + 1] - ys()[j]),
      u((x - xs()[i]) / h),
      v((y - ys()[j]) / k) {}

}  // namespace taut::test
