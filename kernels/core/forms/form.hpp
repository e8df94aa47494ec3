// A form is a surface as flat arrays of coefficients. There are three kinds, all built from layers:
//
//   Tensor  S = Σ X_k(x) Y_l(y) net[l][k]                            one layer
//   Coons   S = Σ Y_l(y) P_l(x) + Σ X_k(x) Q_k(y) - the tensor sum   one layer, with a curve on every edge
//   Blend   S = (1 - α) base + α h                                   a second layer holds h and α
//
// A rational form has one more channel in its base, by which the others are divided. A curve is a tensor
// form whose y basis is the one function 1.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <vector>

#include "core/forms/local_slopes.hpp"
#include "core/forms/view.hpp"
#include "core/memory/buffer.hpp"

namespace taut::kernels {

/// The placement of a `view` for the CPU.
constexpr auto kInHostMemory = [](const auto& array) { return array.data(); };

/// The ends of the spans along one axis.
class Knots {
 public:
  Knots() = default;
  /// From at least two ascending positions.
  explicit Knots(const std::vector<double>& positions);

  /// Kernels work with positions less this, so that a far-off domain costs no accuracy.
  [[nodiscard]] double origin() const { return origin_; }
  [[nodiscard]] const std::vector<double>& offsets() const { return offsets_; }
  [[nodiscard]] int spans() const { return static_cast<int>(offsets_.size()) - 1; }
  [[nodiscard]] double width(int span) const { return offsets_[span + 1] - offsets_[span]; }
  [[nodiscard]] KnotsView view() const {
    return {offsets_.data(),           spans(),    origin_, tolerance_, spans() / offsets_.back(),
            offsets_.back() / spans(), unevenness_};
  }

 private:
  double origin_ = 0;
  double tolerance_ = 0;  ///< A position this near a knot differs from it by rounding alone, and lies on it.
  double unevenness_ = 0;
  std::vector<double> offsets_;
};

/// The functions that weigh the net along one axis. On each span they are `order` polynomials in Bernstein
/// form, over a common denominator if `rational`:
///
///   coefficients[span][function, then the denominator][degree + 1]
///
/// Function k weighs net entry first[span] + k. The entries come in nodes of `stride` numbers: a value, then
/// its derivatives. The functions that weigh values must sum to 1.
struct Basis {
  int order = 0;
  int stride = 1;
  int degree = 0;
  bool rational = false;
  std::vector<int> first;
  std::vector<double> coefficients;

  bool operator==(const Basis&) const = default;

  [[nodiscard]] int entries() const { return first.back() + order; }

  [[nodiscard]] BasisView<double> view() const {
    return {first.data(), coefficients.data(), order, stride, degree, rational};
  }
  /// With a Layer's copy of the coefficients.
  template <class T>
  BasisView<T> view(const int* first_entries, const T* by_term, bool uniform) const {
    return {first_entries, by_term, order, stride, degree, rational, true, uniform};
  }
};

/// The curves of a Coons layer along one axis: one for each span of each line of the net. Each joins two net
/// entries, and is stored as its bulge from their chord (see edge_rise).
template <class T>
struct Edges {
  EdgeShape shape;
  Buffer<T> numerators;
  Buffer<T> denominators;
};

/// A net that neighbouring patches share, laid out [channel][row][column], and a basis for each axis.
/// For Hermite data (stride 2) a node's numbers lie as    z   dx
///                                                        dy  dxy
/// A missing node is NaN throughout.
template <class T>
class Layer {
 public:
  /// The net is left for the caller to fill.
  Layer(Basis x, Basis y, int channels);
  /// With a net that is made already, or with none.
  Layer(Basis x, Basis y, int channels, Buffer<T> net);
  /// Makes it a Coons layer. The curves too are left for the caller.
  void add_edges(EdgeShape along_x, EdgeShape along_y);

  /// PartialStats the net and the curves of `other`, under bases of the same shape as its own.
  Layer(Basis x, Basis y, const Layer& other);
  [[nodiscard]] Layer shared() const { return {x_, y_, *this}; }
  /// Gives a layer that shares its curves denominators of its own, which are left for the caller.
  void renew_denominators();

  [[nodiscard]] const Basis& x() const { return x_; }
  [[nodiscard]] const Basis& y() const { return y_; }
  [[nodiscard]] int channels() const { return channels_; }
  T* row(int channel, int index) {
    return net_.data() + (static_cast<std::size_t>(channel) * y_.entries() + index) * x_.entries();
  }
  EdgesView<T> edges_x() { return edges(edges_x_.numerators.data(), edges_x_.denominators.data(), true); }
  EdgesView<T> edges_y() { return edges(edges_y_.numerators.data(), edges_y_.denominators.data(), false); }

  /// `place(array)` says where the kernel will find each array.
  template <class Placement>
  LayerView<T> view(Placement place) const {
    return {place(net_),
            static_cast<std::size_t>(x_.entries()),
            static_cast<std::size_t>(y_.entries()),
            x_.view(place(x_.first), place(rounded_x_.by_term), rounded_x_.uniform),
            y_.view(place(y_.first), place(rounded_y_.by_term), rounded_y_.uniform),
            edges(place(edges_x_.numerators), place(edges_x_.denominators), true),
            edges(place(edges_y_.numerators), place(edges_y_.denominators), false)};
  }

 private:
  /// A basis's coefficients, for scattered points.
  struct Rounded {
    explicit Rounded(const Basis& basis);

    std::vector<T> by_term;
    bool uniform;
  };

  template <class Number>
  EdgesView<Number> edges(Number* numerators, Number* denominators, bool along_x) const {
    const Basis& along = along_x ? x_ : y_;
    const Basis& across = along_x ? y_ : x_;
    const EdgeShape shape = (along_x ? edges_x_ : edges_y_).shape;
    const auto lines = static_cast<std::size_t>(across.entries());
    return {numerators, denominators, shape, lines, along.first.size(), across.stride, along_x};
  }

  Basis x_;
  Basis y_;
  Rounded rounded_x_;
  Rounded rounded_y_;
  int channels_;
  Buffer<T> net_;
  Edges<T> edges_x_;
  Edges<T> edges_y_;
};

/// How a form holds its net. All but the first are for the CPU, and for Hermite data of heights with no edge
/// curves.
enum class NetLayout : std::uint8_t {
  rows,   ///< As Layer draws it.
  nodes,  ///< [row][column][z, dx, dy, dxy], for scattered heights.
  none,   ///< For grids: each tile makes its own part of the net, from the form's `values` and `slopes`.
};

template <class T>
struct Form {
  Knots x;
  Knots y;
  int dimension = 1;
  Layer<T> base;
  std::optional<Layer<T>> overlay;  ///< Of compact order.
  bool holes = false;
  /// Added after the division. Taking it out of a rational net keeps the derivatives of far-off shapes sharp.
  T origin[3] = {};
  /// Heights are clamped to this range, for a scheme that would leave it by rounding alone.
  T low = -std::numeric_limits<T>::infinity();
  T high = std::numeric_limits<T>::infinity();
  NetLayout layout = NetLayout::rows;
  NodeValues values;
  std::optional<LocalSlopes<T>> slopes;
  /// Of the knots and the bases. Buffers have their own, since forms share them.
  std::shared_ptr<DeviceCopies> device_copies = std::make_shared<DeviceCopies>();

  template <class Placement>
  FormView<T> view(Placement place) const {
    FormView<T> view{x.view(), y.view(), base.view(place), overlay ? overlay->view(place) : LayerView<T>{}};
    view.x.offsets = place(x.offsets());
    view.y.offsets = place(y.offsets());
    view.dimension = dimension;
    view.rational = base.channels() > value_channels(dimension);
    view.holes = holes;
    for (int c = 0; c < 3; ++c) {
      view.origin[c] = origin[c];
    }
    view.low = low;
    view.high = high;
    return view;
  }

  /// In host memory.
  [[nodiscard]] FormView<T> view() const { return view(kInHostMemory); }
};

}  // namespace taut::kernels
