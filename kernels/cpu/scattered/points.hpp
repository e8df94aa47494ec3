// Scattered points on any form, a vector of them at a time.
#pragma once

#include <cstddef>

#include "core/forms/point.hpp"

namespace taut::kernels::cpu {

/// An instance of `sample_point`.
template <class T>
using ScalarKernel = decltype(&sample_point<0, 1, kCompactOrder, T>);

template <class T>
struct PointBlock {
  const FormView<T>& form;
  PointSet points;
  Targets<T> targets;
  /// Redoes the points that are outside, on the last knot, by a hole, or perhaps on a collapsed edge.
  ScalarKernel<T> fallback;
};

void sample_points(const PointBlock<float>& block, std::size_t begin, std::size_t end);
void sample_points(const PointBlock<double>& block, std::size_t begin, std::size_t end);

}  // namespace taut::kernels::cpu
