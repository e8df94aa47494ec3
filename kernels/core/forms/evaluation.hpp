// One point of a surface, inside the caller's own loop or kernel: the work of taut::Evaluator.
//
// A GPU keeps in local memory whatever is indexed by a variable or has its address taken. So jets travel by
// value here, and the functions that are out of line read a copy of the view that lies in device memory.
#pragma once

#include "map_metric.hpp"
#include "point.hpp"
#include "trim.hpp"

namespace taut::kernels {

template <class T>
struct EvaluatorView {
  FormView<T> form;
  TrimView trim;  ///< With no corners, if the whole domain is kept.
  MapMetric metric;
  double low[2] = {};  ///< The domain.
  double high[2] = {};
  bool curve = false;
  bool bicubic = false;    ///< It has one layer, of that shape.
  bool on_ground = false;  ///< Derivatives go through the metric.
};

/// The channels of a layer: up to three coordinates, and a weight.
template <class T, int N>
struct LayerJets {
  Jet<T, N> of[4];
};

template <int N, int Capacity, class T>
TAUT_HOST_DEVICE LayerJets<T, N> layer_jets(const FormView<T>& form, const LayerView<T>& layer, int channels,
                                            SpanCoord x, SpanCoord y) {
  const BasisValues<T, N, Capacity> along_x(form.x, layer.x, x);
  const BasisValues<T, N, Capacity> along_y(form.y, layer.y, y);
  LayerJets<T, N> jets{};
  // Each channel pushes the later ones up, so no index is a variable.
  TAUT_UNROLL(1)
  for (int c = channels - 1; c >= 0; --c) {
    jets = {{sum_channel(layer, c, along_x, along_y), jets.of[0], jets.of[1], jets.of[2]}};
  }
  return jets;
}

template <int N, class T>
TAUT_HOST_DEVICE_NOINLINE LayerJets<T, N> any_layer_jets(const FormView<T>& form, const LayerView<T>& layer,
                                                         int channels, SpanCoord x, SpanCoord y) {
  const int order = layer.x.order > layer.y.order ? layer.x.order : layer.y.order;
  if (order <= kCompactOrder) {
    return layer_jets<N, kCompactOrder>(form, layer, channels, x, y);
  }
  // The values of a biquintic patch still fit in registers.
  if constexpr (constexpr int kQuinticOrder = 6; N == 0) {
    if (order <= kQuinticOrder) {
      return layer_jets<N, kQuinticOrder>(form, layer, channels, x, y);
    }
  }
  return layer_jets<N, kMaxOrder>(form, layer, channels, x, y);
}

template <int Dim, class T, int N>
TAUT_HOST_DEVICE SurfaceJet<T, N, Dim> assemble_layers(const FormView<T>& form, const LayerJets<T, N>& base,
                                                       bool blended = false,
                                                       const LayerJets<T, N>& overlay = {}) {
  return assemble<Dim, T, N>(
      form.rational, blended, form.origin, [&](int c) TAUT_INLINED { return base.of[c]; },
      [&](int c) TAUT_INLINED { return overlay.of[c]; });
}

/// Of any form, beside holes too.
template <int N, int Dim, class T>
TAUT_HOST_DEVICE_NOINLINE SurfaceJet<T, N, Dim> any_surface_jet(const FormView<T>& form, SpanCoord x,
                                                                SpanCoord y) {
  if (form.holes && !find_whole_cell(form.base, x, y)) {
    return surface_jet_in_hole<N, Dim>(form, x, y);
  }
  const LayerJets<T, N> base = any_layer_jets<N>(form, form.base, Dim + (form.rational ? 1 : 0), x, y);
  if (!form.is_blend()) {
    return assemble_layers<Dim>(form, base);
  }
  return assemble_layers<Dim>(form, base, true, any_layer_jets<N>(form, form.overlay, Dim + 1, x, y));
}

template <class T>
TAUT_HOST_DEVICE_NOINLINE bool is_kept(const EvaluatorView<T>& view, double x, double y) {
  const TrimView& trim = view.trim;
  return trim.keeps(trim.x.share(x - trim.x.origin), trim.y.share(y - trim.y.origin));
}

template <class T>
TAUT_HOST_DEVICE_NOINLINE MapJacobian<T> ground_jacobian(const EvaluatorView<T>& view, double x, double y) {
  return view.metric.template jacobian<T>(x, y);
}

/// Heights as the surface (x, y, height), whose x and y are missing wherever the height is.
template <class T, int N>
TAUT_HOST_DEVICE SurfaceJet<T, N, 3> graph_of(const EvaluatorView<T>& view, const EvaluatorView<T>& resident,
                                              SurfaceJet<T, N, 1> heights, double x, double y) {
  x = clamp_or_nan(x, view.low[0], view.high[0]);
  y = clamp_or_nan(y, view.low[1], view.high[1]);
  Jet<T, N>& z = heights.of[0];
  z.d[kValue] = clamp_or_nan(z.d[kValue], view.form.low, view.form.high);
  if constexpr (N > 0) {
    if (view.on_ground) {
      z = toward_east_and_north(z, ground_jacobian(resident, x, y));
    }
  }
  SurfaceJet<T, N, 3> graph;
  constexpr int kTerms = term_count(N);
  TAUT_UNROLL_SHORT
  for (int term = 0; term < kTerms; ++term) {
    const Vector<T> v = term == kValue ? Vector<T>{T(x), T(y), z.d[kValue]} : heights.derivative(term);
    const bool missing = std::isnan(v.z);
    graph.of[0].d[term] = missing ? v.z : v.x;
    graph.of[1].d[term] = missing ? v.z : v.y;
    graph.of[2].d[term] = v.z;
  }
  return graph;
}

template <int N, class T>
TAUT_HOST_DEVICE SurfaceJet<T, N, 3> missing_jet() {
  Jet<T, N> jet;
  for (T& term : jet.d) {
    term = NAN;
  }
  return {{jet, jet, jet}};
}

/// `resident` is a copy of `view` in the memory of the device that does the work.
template <int N, class T>
TAUT_HOST_DEVICE SurfaceJet<T, N, 3> evaluate(const EvaluatorView<T>& view, const EvaluatorView<T>& resident,
                                              double x, double y) {
  const FormView<T>& form = view.form;
  y = view.curve ? 0 : y;
  if (std::isnan(x) || std::isnan(y) || (view.trim.corners != nullptr && !is_kept(resident, x, y))) {
    return missing_jet<N, T>();
  }
  const SpanCoord at_x = locate(form.x, x - form.x.origin, true);
  const SpanCoord at_y = view.curve ? SpanCoord() : locate(form.y, y - form.y.origin, true);

  LayerJets<T, N> jets{};
  if (view.bicubic) {
    const int channels = form.base_channels();
    jets = form.base.x.stride == 2
               ? layer_jets<N, kCompactOrder>(form, form.base.as_bicubic(2), channels, at_x, at_y)
               : layer_jets<N, kCompactOrder>(form, form.base.as_bicubic(1), channels, at_x, at_y);
  }
  // A point in a missing cell may yet lie on the border of a whole one.
  const bool found = view.bicubic && !std::isnan(jets.of[0].d[kValue]);
  if (form.dimension != 1) {
    return found ? assemble_layers<3>(form, jets) : any_surface_jet<N, 3>(resident.form, at_x, at_y);
  }
  return graph_of(view, resident,
                  found ? assemble_layers<1>(form, jets) : any_surface_jet<N, 1>(resident.form, at_x, at_y),
                  x, y);
}

}  // namespace taut::kernels
