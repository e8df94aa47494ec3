#include "schemes/curves/curve.hpp"

#include <array>
#include <utility>

#include "schemes/parameters.hpp"

namespace taut::scheme {

using namespace kernels;

std::vector<Parameter> curve_keys(std::initializer_list<Parameter> own) {
  std::vector<Parameter> keys{
      data_key("values", "[n] heights or [n][2 or 3] points", "The data. A null is missing."),
      data_key("x", "[n]", "The nodes' coordinates, or parameters; 0, 1, 2, ... by default."),
      data_key("dx", kLikeValues, "First derivatives, in place of estimates."),
      data_key("dxx", kLikeValues, "Second derivatives, for a scheme that uses them."),
      slopes_key(),
      choice_key("closed", {"none", "x"}, "With x, the last node repeats the first, with a smooth seam."),
  };
  keys.insert(keys.end(), own);
  return keys;
}

template <class T>
Form<T> hermite_curve(const GridData& data, const NodeGrid& nodes, Basis basis) {
  constexpr std::array kTerms{kValue, kDx, kDxx};
  const int stride = basis.stride;
  Form<T> form = data.start_form<T>(std::move(basis), constant_basis());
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
