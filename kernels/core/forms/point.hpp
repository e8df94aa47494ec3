// Every field at one point, including the cases that dense kernels leave out: beside holes, and where a
// patch's edge collapses to a point.
#pragma once

#include <cstddef>

#include "patch.hpp"

namespace taut::kernels {

/// Out of line: it is large, and serves every channel of every kernel that has its T, N and Capacity.
template <int N, int Capacity, class T>
TAUT_HOST_DEVICE_NOINLINE void layer_at(const FormView<T>& form, const LayerView<T>& layer, int channels,
                                        SpanCoord x, SpanCoord y, Jet<T, N>* jets) {
  with_known_shape<N, Capacity>(layer, [&](const LayerView<T>& known) TAUT_INLINED {
    const BasisValues<T, N, Capacity> along_x(form.x, known.x, x);
    const BasisValues<T, N, Capacity> along_y(form.y, known.y, y);
    sum_layer(known, channels, along_x, along_y, jets);
  });
}

template <int N, int Dim, int Capacity, class T>
TAUT_HOST_DEVICE SurfaceJet<T, N, Dim> surface_jet_at(const FormView<T>& form, SpanCoord x, SpanCoord y) {
  Jet<T, N> base[Dim + 1];
  Jet<T, N> overlay[Dim + 1];
  const bool rational = form.rational;
  const bool blended = form.is_blend();
  layer_at<N, Capacity>(form, form.base, Dim + (rational ? 1 : 0), x, y, base);
  if (blended) {
    layer_at<N, Capacity>(form, form.overlay, Dim + 1, x, y, overlay);
  }
  return assemble<Dim, T, N>(
      rational, blended, form.origin, [&](int c) { return base[c]; }, [&](int c) { return overlay[c]; });
}

/// The net's value at the lower or the upper ends of two spans.
template <class T>
TAUT_HOST_DEVICE T corner(const LayerView<T>& layer, int channel, int span_x, bool upper_x, int span_y,
                          bool upper_y) {
  return read(layer.row(channel, layer.y.stencil(span_y, upper_y).anchor) +
              layer.x.stencil(span_x, upper_x).anchor);
}

template <class T>
TAUT_HOST_DEVICE bool is_whole(const LayerView<T>& layer, int span_x, int span_y) {
  bool whole = span_x >= 0 && span_y >= 0;
  for (int k = 0; k < 4 && whole; ++k) {
    whole = !std::isnan(corner(layer, 0, span_x, k % 2 != 0, span_y, k >= 2));
  }
  return whole;
}

/// Moves a point on the border of a missing cell into a whole one that shares it. False if there is none.
template <class T>
TAUT_HOST_DEVICE bool find_whole_cell(const LayerView<T>& layer, SpanCoord& x, SpanCoord& y) {
  for (int back_y = 0; back_y <= (y.t == 0 ? 1 : 0); ++back_y) {
    for (int back_x = 0; back_x <= (x.t == 0 ? 1 : 0); ++back_x) {
      if (is_whole(layer, x.span - back_x, y.span - back_y)) {
        x = {x.span - back_x, x.t + back_x};
        y = {y.span - back_y, y.t + back_y};
        return true;
      }
    }
  }
  return false;
}

/// Inside a hole everything is missing, but a node that stands alone there keeps its value.
template <int N, int Dim, class T>
TAUT_HOST_DEVICE SurfaceJet<T, N, Dim> surface_jet_in_hole(const FormView<T>& form, SpanCoord x,
                                                           SpanCoord y) {
  const bool on_node = (x.t == 0 || x.t == 1) && (y.t == 0 || y.t == 1);
  const auto node = [&](int c) {
    Jet<T, N> jet;
    for (T& term : jet.d) {
      term = NAN;
    }
    jet.d[kValue] = on_node ? corner(form.base, c, x.span, x.t == 1, y.span, y.t == 1) : NAN;
    return jet;
  };
  return assemble<Dim, T, N>(form.rational, false, form.origin, node, node);
}

/// An area this much smaller than at its patch's middle is taken for none.
template <class T>
constexpr T kCollapsed = sizeof(T) == sizeof(float) ? T(1e-4) : T(1e-6);

template <class T>
TAUT_HOST_DEVICE bool is_small(const Vector<T>& a, T share, const Vector<T>& b) {
  return dot(a, a) <= share * share * dot(b, b);
}

template <int Capacity, class T>
TAUT_HOST_DEVICE Vector<T> area_at_middle(const FormView<T>& form, int span_x, int span_y) {
  return surface_jet_at<1, 3, Capacity>(form, {span_x, 0.5}, {span_y, 0.5}).area();
}

/// What stands in for the normal and the curvatures where dx × dy vanishes.
template <class T>
struct Pole {
  SurfaceJet<T, 2, 3> nearby;
  Vector<T> normal;
};

/// The normal is the limit from the patch's middle, which is exact from the first derivative of dx × dy.
/// The curvatures' limits would need third derivatives, so they are taken a little way inside.
template <int Capacity, class T>
TAUT_HOST_DEVICE_NOINLINE bool find_pole(const FormView<T>& form, SpanCoord x, SpanCoord y, Pole<T>& pole) {
  const SurfaceJet<T, 2, 3> here = surface_jet_at<2, 3, Capacity>(form, x, y);
  const Vector<T> middle = area_at_middle<Capacity>(form, x.span, y.span);
  if (!is_small(here.area(), kCollapsed<T>, middle)) {
    return false;
  }
  // A second derivative has an error of ε, and the curvature divides that by the step's square.
  const double step = sizeof(T) == sizeof(float) ? 1.0 / 32 : 1.0 / 16384;
  const auto inward = [step](SpanCoord coord) {
    return SpanCoord{coord.span, coord.t + step * (0.5 - coord.t)};
  };
  pole.nearby = surface_jet_at<2, 3, Capacity>(form, inward(x), inward(y));

  const auto to_middle = [](const KnotsView& knots, SpanCoord coord) {
    return T((0.5 - coord.t) * knots.width(coord.span));
  };
  const T a = to_middle(form.x, x);
  const T b = to_middle(form.y, y);
  const Vector<T> growth =
      cross(a * here.derivative(kDxx) + b * here.derivative(kDxy), here.derivative(kDy)) +
      cross(here.derivative(kDx), a * here.derivative(kDxy) + b * here.derivative(kDyy));
  pole.normal = normalised(is_small(growth, T(0.01), middle) ? pole.nearby.area() : growth);
  return true;
}

struct PointSet {
  PositionList x;
  PositionList y;  ///< Null for a curve.
  bool clamp = false;
  bool offsets = false;         ///< The positions are already less the knots' origins.
  bool refuse_outside = false;  ///< See PointOutside. Not for offsets.

  /// `positions` is x or y.
  [[nodiscard]] TAUT_HOST_DEVICE SpanCoord find(const KnotsView& knots, const PositionList& positions,
                                                std::size_t index) const {
    return positions.first == nullptr ? SpanCoord()
                                      : locate(knots, positions[index] - (offsets ? 0 : knots.origin), clamp);
  }

  [[nodiscard]] bool is_outside(const KnotsView& along_x, const KnotsView& along_y, std::size_t index) const {
    return Domain(along_x).excludes(x[index]) || (y.first != nullptr && Domain(along_y).excludes(y[index]));
  }

  /// From this point on.
  [[nodiscard]] PointSet from(std::size_t first) const {
    return {x.from(first), y.from(first), clamp, offsets, refuse_outside};
  }
};

/// Writes the wanted fields at (x, y) to one row and column of the targets.
template <int N, int Dim, int Capacity, class T>
TAUT_HOST_DEVICE void sample_point(const FormView<T>& form, SpanCoord x, SpanCoord y, FieldSet wanted,
                                   const Targets<T>& targets, std::size_t row, std::size_t column) {
  const auto put = [&](int field, auto value) {
    const int components = components_of(field, form.dimension);
    T* out = targets.data[field] + row * targets.pitch[field] + column * components;
    if constexpr (sizeof(value) == sizeof(T)) {
      out[0] = value;
    } else {
      out[0] = value.x;
      out[1] = value.y;
      if (components == 3) {
        out[2] = value.z;
      }
    }
  };

  const bool whole = !form.holes || find_whole_cell(form.base, x, y);
  const SurfaceJet<T, N, Dim> surface =
      whole ? surface_jet_at<N, Dim, Capacity>(form, x, y) : surface_jet_in_hole<N, Dim>(form, x, y);
  put_derivatives(surface, wanted, form.low, form.high, put);
  put_curvature(surface, wanted, form.dimension, put);
  if constexpr (N >= 1 && Dim == 3) {
    const auto by_knot = [](SpanCoord at) { return at.t < kCollapsed<T> || at.t > 1 - kCollapsed<T>; };
    Pole<T> pole;
    if ((wanted & kNormalFields) != 0 && (by_knot(x) || by_knot(y)) &&
        find_pole<Capacity>(form, x, y, pole)) {
      put_geometry(pole.nearby, wanted & ~(1U << kNormal), put);
      if (has_field(wanted, kNormal)) {
        put(kNormal, pole.normal);
      }
      return;
    }
  }
  put_geometry(surface, wanted, put);
}

}  // namespace taut::kernels
