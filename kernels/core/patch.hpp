// One channel of a layer at one place, in two steps: along x, then along y. A dense kernel takes the first
// step once for a whole row of patches.
#pragma once

#include "core/station.hpp"

namespace taut::kernels {

/// A stencil's entries on one line of a net, where they lie `step` apart.
template <class T>
struct Entries {
  TAUT_SHARED Entries(const T* line, std::ptrdiff_t its_step, Stencil its_stencil, int its_stride)
      : first(line + its_stencil.anchor * its_step),
        step(its_step),
        stencil(its_stencil),
        stride(its_stride) {}

  [[nodiscard]] TAUT_SHARED T anchor() const { return read(first); }
  /// With the anchor taken from it, if it is a value.
  TAUT_SHARED T operator[](int k) const {
    const int slot = Stencil::slot(k, stride);
    const T entry = read(first + stencil.to_node(k, stride) * step + slot * step);
    return slot == 0 ? entry - anchor() : entry;
  }

  const T* first;
  std::ptrdiff_t step;
  Stencil stencil;
  int stride;
};

/// Σ weight[k] · entry k, without the anchor.
template <class T, int N, int Capacity>
TAUT_SHARED Series<T, N> basis_rise(const Entries<T>& entries, int order, const Station<T, N, Capacity>& at) {
  Series<T, N> sum{};
  count_up<Capacity>(1, order, [&](int k) TAUT_INLINED {
    const Series<T, N> term = entries[k] * at.weight[k];
    sum = k == 1 ? term : sum + term;
  });
  return sum;
}

/// The same for the edge curve on that line, which is number `index` of its net.
template <class T, int N, int Capacity>
TAUT_SHARED Series<T, N> curve_rise(const Entries<T>& entries, const EdgesView<const T>& edges, int channel,
                                    int index, const Station<T, N, Capacity>& at) {
  const T chord = entries[entries.stride];
  const auto p = [from = edges.numerator(channel, index, at.span)](int k) { return read(from + k); };
  const auto q = [from = edges.denominator(index, at.span)](int k) { return read(from + k); };
  return edges.shape.is_cubic() ? edge_rise(at.at, at.from_anchor(), chord, EdgeShape::cubic(), p, q)
                                : edge_rise(at.at, at.from_anchor(), chord, edges.shape, p, q);
}

/// Whichever of the two a layer has along x, on row `index` of its net, plus this share of the anchor.
template <class T, int N, int Capacity>
TAUT_SHARED Series<T, N> row_at(const LayerView<T>& layer, bool coons, int channel, int index,
                                const Station<T, N, Capacity>& x, T anchored = 1) {
  const Entries<T> entries(layer.row(channel, index), 1, x.stencil, layer.x.stride);
  Series<T, N> row =
      coons ? curve_rise(entries, layer.edges_x, channel, index, x) : basis_rise(entries, layer.x.order, x);
  row.d[0] += anchored * entries.anchor();
  return row;
}

/// The rows of a patch at one x, in the order of the y stencil, with the anchor's taken from the other
/// values.
template <class T, int N, int Capacity>
struct Column {
  /// The first step.
  TAUT_SHARED void contract(const LayerView<T>& layer, bool coons, int channel,
                            const Station<T, N, Capacity>& x, Stencil y) {
    row[0] = {};
    count_up<Capacity>(0, layer.y.order, [&](int l) TAUT_INLINED {
      const Series<T, N> found = row_at(layer, coons, channel, y.entry(l, layer.y.stride), x);
      row[l] = l > 0 && Stencil::slot(l, layer.y.stride) == 0 ? found - row[0] : found;
    });
  }

  Series<T, N> row[Capacity];
};

/// A residual is what the edge curve on a column of a Coons net adds to the tensor sum's own curve there.
/// Calls `take(k, residual)` for each entry of the x stencil, with the anchor's taken from the other values.
template <int MostOrder, class T, int N, int Capacity, class Take>
TAUT_SHARED void for_each_residual(const LayerView<T>& layer, int channel, Stencil x,
                                   const Station<T, N, Capacity>& y, Take take) {
  Series<T, N> anchor{};
  count_up<MostOrder>(0, layer.x.order, [&](int k) TAUT_INLINED {
    const int column = x.entry(k, layer.x.stride);
    const Entries<T> entries(layer.row(channel, 0) + column, layer.columns, y.stencil, layer.y.stride);
    const Series<T, N> residual =
        curve_rise(entries, layer.edges_y, channel, column, y) - basis_rise(entries, layer.y.order, y);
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
