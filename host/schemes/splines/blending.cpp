#include "schemes/splines/blending.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include "core/assert.hpp"

namespace taut::scheme {

Polynomial blending_polynomial(int continuity) {
  std::vector<double> values(continuity + 1, 0);
  values.resize(2 * values.size(), 1);
  return Polynomial::bezier(values);
}

kernels::Basis uniform_basis(int spans, std::span<const Polynomial> functions) {
  TAUT_ASSERT(!functions.empty());
  kernels::Basis basis{.order = static_cast<int>(functions.size()), .degree = functions[0].columns() - 1};
  for (int i = 0; i < spans; ++i) {
    basis.first.push_back(i);
    for (const Polynomial& function : functions) {
      std::ranges::copy(function.coefficients(), std::back_inserter(basis.coefficients));
    }
  }
  return basis;
}

kernels::Basis blending_basis(int spans, int continuity) {
  const Polynomial w = blending_polynomial(continuity);
  return uniform_basis(spans, std::array{Polynomial::constant(1) - w, w});
}

}  // namespace taut::scheme
