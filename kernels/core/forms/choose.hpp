// From numbers known at run time to the template that was compiled for them.
#pragma once

#include <type_traits>

#include "core/forms/view.hpp"

namespace taut::kernels {

template <int Value>
using Constant = std::integral_constant<int, Value>;

/// Returns `f(Constant<V>)` for the option V that equals `value`, or for the last one.
template <int Option, int... Others, class F>
decltype(auto) choose(int value, F f) {
  if constexpr (sizeof...(Others) > 0) {
    if (value != Option) {
      return choose<Others...>(value, f);
    }
  }
  return f(Constant<Option>{});
}

/// Returns `f(N, Dim)` for the order of the derivatives and the channels of a value.
template <class F>
decltype(auto) choose_jet(int order, int dimension, F f) {
  return choose<0, 1, 2>(
      order, [&](auto n) { return choose<1, 3>(dimension, [&](auto dim) { return f(n, dim); }); });
}

/// Returns `f(N, Dim, Capacity)` for a form's scattered points.
template <class T, class F>
decltype(auto) choose_point_kernel(const FormView<T>& form, FieldSet fields, F f) {
  return choose<kCompactOrder, kMaxOrder>(form.is_compact() ? kCompactOrder : kMaxOrder, [&](auto capacity) {
    return choose_jet(highest_order(fields), form.dimension,
                      [&](auto n, auto dim) { return f(n, dim, capacity); });
  });
}

}  // namespace taut::kernels
