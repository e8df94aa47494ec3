#include "schemes/splines/bspline.hpp"

#include <algorithm>
#include <iterator>

#include "core/assert.hpp"

namespace taut::scheme {
namespace {

/// The recurrence of Cox and de Boor, on the polynomials of the span that starts at knot `k`. Each factor is
/// a line a u + b t with a, b ≥ 0, so nothing cancels, at any degree.
std::vector<double> span_functions(std::span<const double> knots, int degree, int k) {
  const int order = degree + 1;
  std::vector<double> functions(order * order);
  functions[0] = 1;
  for (int d = 1; d <= degree; ++d) {
    std::vector<double> elevated(order * order);
    for (int f = 0; f < d; ++f) {
      const double from = knots[k + 1 - d + f];
      const double to = knots[k + 1 + f];
      for (int end = 0; end < 2; ++end) {
        const double falling = (to - knots[k + end]) / (to - from);
        const double rising = (knots[k + end] - from) / (to - from);
        for (int term = 0; term < d; ++term) {
          elevated[f * order + term + end] += falling * functions[f * order + term];
          elevated[(f + 1) * order + term + end] += rising * functions[f * order + term];
        }
      }
    }
    functions = std::move(elevated);
  }
  return functions;
}

}  // namespace

std::vector<double> breaks_of(std::span<const double> knots, int degree) {
  std::vector<double> breaks;
  std::unique_copy(knots.begin() + degree, knots.end() - degree, std::back_inserter(breaks));
  return breaks;
}

kernels::Basis bspline_basis(std::span<const double> knots, int degree) {
  TAUT_ASSERT(degree >= 1 && std::ssize(knots) >= 2 * degree + 2);
  kernels::Basis basis{.order = degree + 1, .degree = degree};
  for (int k = degree; k + degree + 1 < std::ssize(knots); ++k) {
    if (knots[k] < knots[k + 1]) {
      basis.first.push_back(k - degree);
      std::ranges::copy(span_functions(knots, degree, k), std::back_inserter(basis.coefficients));
    }
  }
  return basis;
}

}  // namespace taut::scheme
