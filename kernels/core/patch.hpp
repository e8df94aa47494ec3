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
  count_up<Capacity>(1, order, [&](int k) TAUT_INLINED {
    const T entry = read(line + at.stencil.entry(k, stride) * step);
    const Series<T, N> term = (Stencil::slot(k, stride) == 0 ? entry - anchor : entry) * at.weight[k];
    sum = k == 1 ? term : sum + term;
  });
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

/// Whichever of the two a layer has along x, on row `index` of its net.
template <class T, int N, int Capacity>
TAUT_SHARED Series<T, N> row_rise(const LayerView<T>& layer, bool coons, int channel, int index,
                                  const Station<T, N, Capacity>& x) {
  const T* line = layer.row(channel, index);
  return coons ? curve_rise(line, 1, layer.edges_x, channel, index, x)
               : basis_rise(line, 1, layer.x.order, layer.x.stride, x);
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
  column.row[0] = {};
  count_up<Capacity>(0, layer.y.order, [&](int l) TAUT_INLINED {
    const int index = y.entry(l, layer.y.stride);
    Series<T, N> row = row_rise(layer, coons, channel, index, x);
    row.d[0] += read(layer.row(channel, index) + x.stencil.anchor);
    column.row[l] = l > 0 && Stencil::slot(l, layer.y.stride) == 0 ? row - column.row[0] : row;
  });
  return column;
}

/// A residual is what the edge curve on a column of a Coons net adds to the tensor sum's own curve there.
/// Calls `take(k, residual)` for each entry of the x stencil, with the anchor's taken from the other values.
template <int MostOrder, class T, int N, int Capacity, class Take>
TAUT_SHARED void for_each_residual(const LayerView<T>& layer, int channel, Stencil x,
                                   const Station<T, N, Capacity>& y, Take take) {
  Series<T, N> anchor{};
  count_up<MostOrder>(0, layer.x.order, [&](int k) TAUT_INLINED {
    const int column = x.entry(k, layer.x.stride);
    const T* line = layer.row(channel, 0) + column;
    const Series<T, N> residual = curve_rise(line, layer.columns, layer.edges_y, channel, column, y) -
                                  basis_rise(line, layer.columns, layer.y.order, layer.y.stride, y);
    anchor = k == 0 ? residual : anchor;
    take(k, k > 0 && Stencil::slot(k, layer.x.stride) == 0 ? residual - anchor : residual);
  });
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
TAUT_SHARED void add_residual(Jet<T, N>& jet, const Station<T, N, Capacity>& x, int k,
                              const Series<T, N>& residual) {
  if (k > 0) {
    add_product(jet, x.weight[k], residual);
    return;
  }
  TAUT_UNROLL(term_count(N))
  for (int term = 0; term < term_count(N); ++term) {
    if (x_order(term) == 0) {
      jet.d[term] += residual.d[y_order(term)];
    }
  }
}

/// The second step. A Coons layer's residuals are still to be added.
template <class T, int N, int Capacity>
TAUT_SHARED Jet<T, N> combine(const Column<T, N, Capacity>& column, int order,
                              const Station<T, N, Capacity>& y) {
  Jet<T, N> jet;
  TAUT_UNROLL(term_count(N))
  for (int term = 0; term < term_count(N); ++term) {
    jet.d[term] = y_order(term) == 0 ? column.row[0].d[x_order(term)] : 0;
  }
  count_up<Capacity>(1, order, [&](int l) TAUT_INLINED { add_product(jet, column.row[l], y.weight[l]); });
  return jet;
}

}  // namespace taut::kernels
