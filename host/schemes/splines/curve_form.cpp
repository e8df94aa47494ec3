#include "schemes/splines/curve_form.hpp"

#include <array>
#include <utility>

#include "core/assert.hpp"

namespace taut::scheme {

using namespace kernels;

template <class T>
Form<T> hermite_curve(const GridData& data, const NodeGrid& nodes, Basis basis) {
  constexpr std::array kTerms{kValue, kDx, kDxx};
  const int stride = basis.stride;
  TAUT_ASSERT(data.y.nodes() == 1 && stride <= std::ssize(kTerms));
  Form<T> form = data.allocate_form<T>(std::move(basis), constant_basis());
  for (int c = 0; c < data.channels(); ++c) {
    T* to = form.base.row(c, 0);
    for (int i = 0; i < data.x.nodes(); ++i) {
      for (int k = 0; k < stride; ++k) {
        *to++ = static_cast<T>(nodes(kTerms[k], c, 0, i));
      }
    }
  }
  return form;
}

template Form<float> hermite_curve(const GridData&, const NodeGrid&, Basis);
template Form<double> hermite_curve(const GridData&, const NodeGrid&, Basis);

}  // namespace taut::scheme
