// From the fields that a caller wants to what a dense kernel computes.
#pragma once

#include <bit>
#include <limits>

#include "core/forms/view.hpp"

namespace taut::kernels {

/// The jet of this order, of the form's derivative (shift_x, shift_y).
template <class T>
struct Request {
  int order = 0;
  int shift_x = 0;
  int shift_y = 0;
  T low = 0;  ///< Heights are clamped to this range.
  T high = 0;

  /// The caller's targets as the kernel sees them, to which a shifted request is one for the value.
  [[nodiscard]] Targets<T> route(const Targets<T>& targets) const {
    return shift_x + shift_y > 0 ? targets.sole_field_as_value() : targets;
  }
};

template <class T>
Request<T> jet_request(const FormView<T>& form, int order) {
  return {order, 0, 0, form.low, form.high};
}

/// One derivative of a form that is linear in its net is a value under other weights, and so needs no jet.
template <class T>
Request<T> cheapest_request(const FormView<T>& form, FieldSet fields) {
  const int field = std::countr_zero(fields);
  const bool linear = !form.rational && !form.is_blend();
  if (!linear || !std::has_single_bit(fields) || field == kValue || field > kDyy) {
    return jet_request(form, highest_order(fields));
  }
  constexpr T kInfinity = std::numeric_limits<T>::infinity();
  return {0, x_order(field), y_order(field), -kInfinity, kInfinity};
}

}  // namespace taut::kernels
