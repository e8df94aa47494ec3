#pragma once

#include <algorithm>
#include <array>

#include "core/forms/span_coord.hpp"

namespace taut::kernels::cpu {

/// The nodes round one node of a Hermite form of heights, as a small form with a net of rows. That is all
/// that `sample_point` reads for a point on the node, or in the cell above and to the right of it.
template <class T>
class NodePatch {
 public:
  static constexpr int kNodes = 3;

  /// The nodes are left for the caller to set.
  NodePatch(const FormView<T>& form, int column, int row)
      : view_(form), first_column_(std::max(column - 1, 0)), first_row_(std::max(row - 1, 0)) {
    narrow(view_.x, view_.base.x, first_column_, column);
    narrow(view_.y, view_.base.y, first_row_, row);
    view_.base.net = &net_[0][0];
    view_.base.columns = view_.base.rows = 2 * kNodes;
  }
  NodePatch(const NodePatch&) = delete;
  NodePatch& operator=(const NodePatch&) = delete;
  ~NodePatch() = default;

  [[nodiscard]] int first_column() const { return first_column_; }
  [[nodiscard]] int first_row() const { return first_row_; }
  [[nodiscard]] int columns() const { return view_.x.spans + 1; }
  [[nodiscard]] int rows() const { return view_.y.spans + 1; }

  /// z, dx, dy and dxy, at a node that is counted from the first.
  void set(int i, int j, const std::array<T, 4>& node) {
    std::copy_n(&node[0], 2, &net_[2 * j][2 * i]);
    std::copy_n(&node[2], 2, &net_[2 * j + 1][2 * i]);
  }

  [[nodiscard]] const FormView<T>& view() const { return view_; }
  // From the whole form's coordinates.
  [[nodiscard]] SpanCoord x(SpanCoord coord) const { return {coord.span - first_column_, coord.t}; }
  [[nodiscard]] SpanCoord y(SpanCoord coord) const { return {coord.span - first_row_, coord.t}; }

 private:
  /// Span s of Hermite data starts at entry 2s wherever the count starts, so `basis.first` stays as it is.
  static void narrow(KnotsView& knots, BasisView<T>& basis, int first, int middle) {
    knots.offsets += first;
    knots.spans = std::min(middle + 1, knots.spans) - first;
    basis.coefficients = basis.coefficient(first, 0, 0);
  }

  FormView<T> view_;
  int first_column_;
  int first_row_;
  T net_[2 * kNodes][2 * kNodes];
};

}  // namespace taut::kernels::cpu
