// A form as a kernel sees it: plain pointers, into host or device memory. form.hpp draws the layouts.
#pragma once

#include <cstddef>

#include "calculus.hpp"

namespace taut::kernels {

/// The most net entries that a span may read: degree 25.
constexpr int kMaxOrder = 26;
/// Up to this order, kernels keep a span's entries in registers.
constexpr int kCompactOrder = 4;

/// The net entries that one span reads, counted from its anchor: a value, to which the others are added as
/// differences. That keeps a flat patch exactly flat. The anchor is the span's first value, except at t = 1
/// where the stencil is mirrored to start from its last, so that both ends interpolate exactly.
struct Stencil {
  int anchor = 0;
  bool mirrored = false;

  /// Where entry k lies among the `stride` numbers of its node: 0 for the value, 1 for the slope, ...
  static TAUT_HOST_DEVICE constexpr int slot(int k, int stride) {
    return stride == 1 ? 0 : stride == 2 ? k % 2 : k % 3;
  }

  /// From the anchor to the node of entry k.
  [[nodiscard]] TAUT_HOST_DEVICE int to_node(int k, int stride) const {
    return (k - slot(k, stride)) * (mirrored ? -1 : 1);
  }
  [[nodiscard]] TAUT_HOST_DEVICE int entry(int k, int stride) const {
    return anchor + to_node(k, stride) + slot(k, stride);
  }
};

struct KnotsView {
  const double* offsets = nullptr;
  int spans = 0;
  double origin = 0;
  double tolerance = 0;
  double spans_per_unit = 0;
  double mean_width = 0;
  /// How far a knot may lie from its place on an even axis, in spans. Infinite if that is more than rounding.
  double unevenness = 0;

  [[nodiscard]] TAUT_HOST_DEVICE double width(int span) const {
    return read(offsets + span + 1) - read(offsets + span);
  }
};

template <class T>
struct BasisView {
  const int* first = nullptr;
  const T* coefficients = nullptr;
  int order = 0;
  int stride = 1;
  int degree = 0;
  bool rational = false;
  bool by_term = false;  ///< A span's coefficients lie [term][function], where Basis has [function][term].
  bool uniform = false;  ///< Every span is known to have the same coefficients.

  [[nodiscard]] TAUT_HOST_DEVICE int functions() const { return order + (rational ? 1 : 0); }
  [[nodiscard]] TAUT_HOST_DEVICE const T* coefficient(int span, int function, int term) const {
    return coefficients + static_cast<std::size_t>(span) * functions() * (degree + 1) +
           (by_term ? term * functions() + function : function * (degree + 1) + term);
  }

  [[nodiscard]] TAUT_HOST_DEVICE Stencil stencil(int span, bool mirrored) const {
    return {read(first + span) + (mirrored ? order - stride : 0), mirrored};
  }
};

/// The edge curves of a Coons form that run along one axis. A line is a row or a column of the net.
template <class T>
struct EdgesView {
  T* numerators = nullptr;
  T* denominators = nullptr;
  EdgeShape shape;
  std::size_t lines = 0;
  std::size_t spans = 0;
  int stride = 1;
  bool along_x = false;

  [[nodiscard]] TAUT_HOST_DEVICE T* numerator(int channel, int line, int span) const {
    return numerators + (channel * lines * spans + index(line, lines, span)) * shape.numerator;
  }

  /// All the lines of a node share their denominator.
  [[nodiscard]] TAUT_HOST_DEVICE T* denominator(int line, int span) const {
    const int halve = stride - 1;  // A Coons net has stride 1 or 2.
    return denominators + index(line >> halve, lines >> halve, span) * shape.denominator;
  }

  /// Neighbours along x lie together.
  [[nodiscard]] TAUT_HOST_DEVICE std::size_t index(int line, std::size_t line_count, int span) const {
    return along_x ? line * spans + span : span * line_count + line;
  }
};

template <class T>
struct LayerView {
  const T* net = nullptr;
  std::size_t columns = 0;
  std::size_t rows = 0;
  BasisView<T> x;
  BasisView<T> y;
  EdgesView<const T> edges_x;
  EdgesView<const T> edges_y;

  [[nodiscard]] TAUT_HOST_DEVICE const T* row(int channel, int index) const {
    return net + channel * rows * columns + index * columns;
  }
  [[nodiscard]] TAUT_HOST_DEVICE bool is_coons() const { return edges_x.numerators != nullptr; }
  [[nodiscard]] TAUT_HOST_DEVICE bool is_bicubic() const {
    return !is_coons() && x.order == 4 && y.order == 4 && x.degree == 3 && y.degree == 3 &&
           x.stride == y.stride;
  }
  /// The same layer, for a compiler that is to know its shape.
  [[nodiscard]] TAUT_HOST_DEVICE LayerView as_bicubic(int stride) const {
    const auto cubic = [stride](const BasisView<T>& basis) {
      return BasisView<T>{basis.first, basis.coefficients, 4, stride, 3, basis.rational, true};
    };
    return {net, columns, rows, cubic(x), cubic(y)};
  }
  [[nodiscard]] bool is_compact() const { return x.order <= kCompactOrder && y.order <= kCompactOrder; }
};

/// The channels that carry a value of this dimension. A plane curve has a third one, of zeros.
TAUT_HOST_DEVICE constexpr int value_channels(int dimension) { return dimension == 1 ? 1 : 3; }

template <class T>
struct FormView {
  KnotsView x;
  KnotsView y;
  LayerView<T> base;
  LayerView<T> overlay;
  int dimension = 1;
  bool rational = false;
  bool holes = false;
  T origin[3] = {};
  T low = 0;
  T high = 0;

  [[nodiscard]] TAUT_HOST_DEVICE bool is_blend() const { return overlay.net != nullptr; }
  [[nodiscard]] TAUT_HOST_DEVICE int base_channels() const {
    return value_channels(dimension) + (rational ? 1 : 0);
  }
  [[nodiscard]] int overlay_channels() const { return value_channels(dimension) + 1; }
  [[nodiscard]] bool is_curve() const { return base.y.order == 1; }
  [[nodiscard]] bool is_compact() const { return base.is_compact() && overlay.is_compact(); }
};

}  // namespace taut::kernels
