// Dense sampling of one form, and the part of its planning that the CPU and the GPU share.
#pragma once

#include <bit>
#include <limits>
#include <span>

#include "core/form.hpp"
#include "core/span_coord.hpp"

namespace taut::kernels {

/// The most samples along one axis of a job. It bounds the tables, and lets an int count the samples.
constexpr std::size_t kMaxJobSide = std::size_t{1} << 17U;

template <class T>
struct GridJob {
  const Form<T>* form = nullptr;
  FormView<T> view;  ///< The form in the memory of the device that does the work, as the targets are.
  std::span<const SpanCoord> x;
  std::span<const SpanCoord> y;
  Targets<T> targets;
};

/// What a dense kernel computes: the jet of this order, of the form's derivative (shift_x, shift_y).
template <class T>
struct Request {
  int order = 0;
  int shift_x = 0;
  int shift_y = 0;
  T low = 0;
  T high = 0;
  Targets<T> targets;
};

template <class T>
Request<T> plain_request(const GridJob<T>& job) {
  return {job.targets.order(), 0, 0, job.view.low, job.view.high, job.targets};
}

/// One derivative of a form that is linear in its net is a value like any other, under other weights, and
/// goes to the same lean kernel.
template <class T>
Request<T> plan(const GridJob<T>& job) {
  const unsigned wanted = job.targets.wanted();
  const int field = std::countr_zero(wanted);
  const bool linear = !job.view.rational && !job.view.is_blend();
  if (!linear || !std::has_single_bit(wanted) || field == kValue || field > kDyy) {
    return plain_request(job);
  }
  constexpr T kInfinity = std::numeric_limits<T>::infinity();
  Request<T> request{0, x_order(field), y_order(field), -kInfinity, kInfinity};
  request.targets.data[kValue] = job.targets.data[field];
  request.targets.pitch[kValue] = job.targets.pitch[field];
  return request;
}

}  // namespace taut::kernels
