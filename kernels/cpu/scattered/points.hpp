// Scattered points on any form, a vector of them at a time.
#pragma once

#include <cstddef>

#include "core/forms/form.hpp"
#include "core/forms/point.hpp"

namespace taut::kernels::cpu {

/// An instance of `sample_point`.
template <class T>
using ScalarKernel = decltype(&sample_point<0, 1, kCompactOrder, T>);

template <class T>
ScalarKernel<T> scalar_kernel(const FormView<T>& form, FieldSet fields);

/// The four numbers of a node, in a net of NetLayout::nodes.
template <class T>
const T* node_at(const FormView<T>& form, int column, int row) {
  return form.base.net + 2 * form.base.columns * row + std::ptrdiff_t{4} * column;
}

template <class T>
struct PointBlock {
  /// For a point that is outside, on the last knot, by a hole, or perhaps on a collapsed edge: samples it
  /// with the scalar kernel, into one column of `to`.
  void redo(std::size_t index, const Targets<T>& to, std::size_t column) const;

  const FormView<T>& form;
  NetLayout layout;
  PointSet points;
  Targets<T> targets;
  ScalarKernel<T> kernel;
};

/// For NetLayout::nodes.
void sample_node_heights(const PointBlock<float>& block, std::size_t begin, std::size_t end);
void sample_node_heights(const PointBlock<double>& block, std::size_t begin, std::size_t end);
/// For NetLayout::rows.
void sample_points(const PointBlock<float>& block, std::size_t begin, std::size_t end);
void sample_points(const PointBlock<double>& block, std::size_t begin, std::size_t end);

}  // namespace taut::kernels::cpu
