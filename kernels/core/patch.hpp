// One channel of a layer at one place, in two steps: along x, then along y. A dense kernel takes the first
// step once for a whole row of patches.
#pragma once

#include "core/station.hpp"

namespace taut::kernels {

/// Σ weight[k] · entry k, without the anchor, which is taken from the other values. The entries lie `step`
/// apart from `line` on.
template <class T, int N, int Capacity>
TAUT_SHARED Series<T, N> basis_rise(const T* line, std::size_t step, int order, int stride,
                                    const Station<T, N, Capacity>& at) {
  const T anchor = read(line + at.stencil.anchor * step);
  Series<T, N> sum{};
  TAUT_UNROLL(Capacity)
  for (int k = 1; k < Capacity && k < order; ++k) {
    const T entry = read(line + at.stencil.entry(k, stride) * step);
    const Series<T, N> term = (Stencil::slot(k, stride) == 0 ? entry - anchor : entry) * at.weight[k];
    sum = k == 1 ? term : sum + term;
  }
  return sum;
}

/// The same for the edge curve on that line, which is number `index` of its net.
template <class T, int N, int Capacity>
TAUT_SHARED Series<T, N> curve_rise(const T* line, std::size_t step, const EdgesView<const T>& edges,
                                    int channel, int index, const Station<T, N, Capacity>& at) {
  const T chord = read(line + at.stencil.entry(edges.stride, edges.stride) * step) -
                  read(line + at.stencil.anchor * step);
  const auto p = [from = edges.numerator(channel, index, at.span)](int k) { return read(from + k); };
  const auto q = [from = edges.denominator(index, at.span)](int k) { return read(from + k); };
  return edges.shape.is_cubic() ? edge_rise(at.at, at.from_anchor(), chord, EdgeShape::cubic(), p, q)
                                : edge_rise(at.at, at.from_anchor(), chord, edges.shape, p, q);
}

/// The rows of a patch at one x, in the order of the y stencil, with the anchor's taken from the other
/// values.
template <class T, int N, int Capacity>
struct Column {
  Series<T, N> row[Capacity];
};

template <class T, int N, int Capacity>
TAUT_SHARED Column<T, N, Capacity> contract(const LayerView<T>& layer, bool coons, int channel,
                                            const Station<T, N, Capacity>& x, Stencil y) {
  Column<T, N, Capacity> column;
  TAUT_UNROLL(Capacity)
  for (int l = 0; l < Capacity && (l == 0 || l < layer.y.order); ++l) {
    const int index = y.entry(l, layer.y.stride);
    const T* line = layer.row(channel, index);
    Series<T, N> row = coons ? curve_rise(line, 1, layer.edges_x, channel, index, x)
                             : basis_rise(line, 1, layer.x.order, layer.x.stride, x);
    row.d[0] += read(line + x.stencil.anchor);
    column.row[l] = l > 0 && Stencil::slot(l, layer.y.stride) == 0 ? row - column.row[0] : row;
  }
  return column;
}

/// What the edge curve on a column of the net adds to the tensor sum's own curve there.
template <class T, int N, int Capacity>
TAUT_SHARED Series<T, N> residual(const LayerView<T>& layer, int channel, int column,
                                  const Station<T, N, Capacity>& y) {
  const T* line = layer.row(channel, 0) + column;
  return curve_rise(line, layer.columns, layer.edges_y, channel, column, y) -
         basis_rise(line, layer.columns, layer.y.order, layer.y.stride, y);
}

/// jet += f(x) g(y).
template <class T, int N>
TAUT_SHARED void add_product(Jet<T, N>& jet, const Series<T, N>& f, const Series<T, N>& g) {
  TAUT_UNROLL(term_count(N))
  for (int term = 0; term < term_count(N); ++term) {
    jet.d[term] += f.d[x_order(term)] * g.d[y_order(term)];
  }
}

template <class T, int N, int Capacity>
TAUT_SHARED Jet<T, N> combine(const LayerView<T>& layer, bool coons, int channel,
                              const Column<T, N, Capacity>& column, const Station<T, N, Capacity>& x,
                              const Station<T, N, Capacity>& y) {
  Jet<T, N> jet;
  const Series<T, N> anchor = coons ? residual(layer, channel, x.stencil.anchor, y) : Series<T, N>{};
  TAUT_UNROLL(term_count(N))
  for (int term = 0; term < term_count(N); ++term) {
    jet.d[term] = coons && x_order(term) == 0 ? anchor.d[y_order(term)] : 0;
  }
  TAUT_UNROLL(Capacity)
  for (int k = 1; coons && k < kCompactOrder && k < layer.x.order; ++k) {
    const Series<T, N> next = residual(layer, channel, x.stencil.entry(k, layer.x.stride), y);
    add_product(jet, x.weight[k], Stencil::slot(k, layer.x.stride) == 0 ? next - anchor : next);
  }
  TAUT_UNROLL(Capacity)
  for (int l = 1; l < Capacity && l < layer.y.order; ++l) {
    add_product(jet, column.row[l], y.weight[l]);
  }
  TAUT_UNROLL(term_count(N))
  for (int term = 0; term < term_count(N); ++term) {
    if (y_order(term) == 0) {
      jet.d[term] += column.row[0].d[x_order(term)];
    }
  }
  return jet;
}

}  // namespace taut::kernels
