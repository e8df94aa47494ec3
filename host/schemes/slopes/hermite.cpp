#include "schemes/slopes/hermite.hpp"

#include <algorithm>

#include "core/assert.hpp"

namespace taut::scheme {

using namespace kernels;

Basis hermite_basis(const NodeAxis& axis, std::span<const double> tensions) {
  TAUT_ASSERT(std::ssize(tensions) == axis.spans());
  Basis basis{.order = 4, .stride = 2, .degree = 3};
  basis.rational = std::ranges::any_of(tensions, [](double tension) { return tension != 1; });
  for (int i = 0; i < axis.spans(); ++i) {
    const double h = axis.width(i);
    const double r = 3 * tensions[i];
    basis.first.push_back(2 * i);
    basis.coefficients.insert(basis.coefficients.end(), {1, r, 0, 0,  //
                                                         0, h, 0, 0,  //
                                                         0, 0, r, 1,  //
                                                         0, 0, -h, 0});
    if (basis.rational) {
      basis.coefficients.insert(basis.coefficients.end(), {1, r, r, 1});
    }
  }
  return basis;
}

template <class T>
void write_nodes(const NodeRow<T>& row, int channels, Layer<T>& layer) {
  const std::size_t count = layer.x().entries() / layer.x().stride;
  const auto interleave = [&](const T* values, const T* slopes, T* to) {
    if (layer.x().stride == 1) {
      std::copy_n(values, count, to);
      return;
    }
    for (std::size_t i = 0; i < count; ++i) {
      to[2 * i] = values[i];
      to[2 * i + 1] = slopes[i];
    }
  };
  for (int c = 0; c < channels; ++c) {
    const auto& terms = row.of[c];
    interleave(terms[kValue], terms[kDx], layer.row(c, layer.y().stride * row.index));
    if (layer.y().stride == 2) {
      interleave(terms[kDy], terms[kDxy], layer.row(c, 2 * row.index + 1));
    }
  }
}

template void write_nodes(const NodeRow<float>&, int, Layer<float>&);
template void write_nodes(const NodeRow<double>&, int, Layer<double>&);

}  // namespace taut::scheme
