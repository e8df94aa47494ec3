// One channel of a layer at one point, in two steps: along x, then along y. A dense kernel takes the first
// step once for a whole row of patches.
//
// T is a number or a vector of them, so like calculus.inl this file has no guard and no namespace. Its
// includer defines TAUT_LAMBDA, the attributes that let a lambda work with T.

/// Calls `f(k)` for k from `first` to below `count`, which is at most `Capacity`. A small capacity makes each
/// k a constant, which keeps the arrays that it indexes in registers.
template <int Capacity, class F>
TAUT_HOST_DEVICE void count_up(int first, int count, F f) {
  if constexpr (Capacity <= 6) {
    TAUT_UNROLL_SHORT
    for (int k = first; k < Capacity; ++k) {
      if (k < count) {
        f(k);
      }
    }
  } else {
    TAUT_UNROLL(1)
    for (int k = first; k < count; ++k) {
      f(k);
    }
  }
}

/// The basis functions at a position, up to derivative N, in the order of its stencil. weight[0] is
/// not used: the anchor always weighs 1.
///
/// BasisValues and PatchColumn are built in place, never returned. When one too large for registers is
/// returned, nvcc 13.0 may give its stack slot to another object while it is still in use.
template <class T, int N, int Capacity>
struct BasisValues {
  BasisValues() = default;
  TAUT_HOST_DEVICE BasisValues(const BasisView<T>& basis, int its_span, bool mirrored,
                               const LocalParameter<T, N>& here);
  TAUT_HOST_DEVICE BasisValues(const KnotsView& knots, const BasisView<T>& basis, SpanCoord coord)
      : BasisValues(basis, coord.span, coord.t == 1,
                    local_parameter<N>(T(coord.t), T(1 - coord.t),
                                       N > 0 ? reciprocal(T(knots.width(coord.span))) : T(0))) {}

  int span;
  Stencil stencil;
  LocalParameter<T, N> at;
  Series<T, N> weight[Capacity];

  /// The share of the span between the anchor and here.
  [[nodiscard]] TAUT_HOST_DEVICE Series<T, N> from_anchor() const { return stencil.mirrored ? at.u : at.t; }
};

template <class T, int N, int Capacity>
TAUT_HOST_DEVICE BasisValues<T, N, Capacity>::BasisValues(const BasisView<T>& basis, int its_span,
                                                          bool mirrored, const LocalParameter<T, N>& here)
    : span(its_span), stencil(basis.stencil(span, mirrored)), at(here) {
  const int count = basis.degree + 1;
  const auto polynomial = [&](int function) TAUT_LAMBDA {
    const auto c = [&](int k) TAUT_LAMBDA { return read(basis.coefficient(span, function, k)); };
    return count == 4 ? bernstein<4>(at, 4, c) : bernstein(at, count, c);
  };
  const Series<T, N> below = basis.rational ? polynomial(basis.order) : line<N>(T(1));
  const Stencil functions_order{mirrored ? basis.order - basis.stride : 0, mirrored};
  count_up<Capacity>(1, basis.order, [&](int k) TAUT_LAMBDA {
    weight[k] = polynomial(functions_order.entry(k, basis.stride));
    if (basis.rational) {
      weight[k] = weight[k] / below;
    }
  });
}

/// A stencil's entries on one line of a net, where they lie `step` apart.
template <class T>
struct StencilEntries {
  TAUT_HOST_DEVICE StencilEntries(const T* line, std::ptrdiff_t its_step, Stencil its_stencil, int its_stride)
      : first(line + its_stencil.anchor * its_step),
        step(its_step),
        stencil(its_stencil),
        stride(its_stride) {}

  [[nodiscard]] TAUT_HOST_DEVICE T anchor() const { return read(first); }
  /// With the anchor taken from it, if it is a value.
  TAUT_HOST_DEVICE T operator[](int k) const {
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
TAUT_HOST_DEVICE Series<T, N> basis_rise(const StencilEntries<T>& entries, int order,
                                         const BasisValues<T, N, Capacity>& at) {
  Series<T, N> sum{};
  count_up<Capacity>(1, order, [&](int k) TAUT_LAMBDA {
    const Series<T, N> term = entries[k] * at.weight[k];
    sum = k == 1 ? term : sum + term;
  });
  return sum;
}

/// The same for the edge curve on that line, which is number `index` of its net.
template <class T, int N, int Capacity>
TAUT_HOST_DEVICE Series<T, N> curve_rise(const StencilEntries<T>& entries, const EdgesView<const T>& edges,
                                         int channel, int index, const BasisValues<T, N, Capacity>& at) {
  const T chord = entries[entries.stride];
  const auto p = [from = edges.numerator(channel, index, at.span)](int k)
                     TAUT_LAMBDA { return read(from + k); };
  const auto q = [from = edges.denominator(index, at.span)](int k) TAUT_LAMBDA { return read(from + k); };
  return edges.shape.is_cubic() ? edge_rise(at.at, at.from_anchor(), chord, EdgeShape::cubic(), p, q)
                                : edge_rise(at.at, at.from_anchor(), chord, edges.shape, p, q);
}

/// Whichever of the two a layer has along x, on row `index` of its net, plus this share of the anchor.
template <class T, int N, int Capacity>
TAUT_HOST_DEVICE Series<T, N> row_at(const LayerView<T>& layer, bool coons, int channel, int index,
                                     const BasisValues<T, N, Capacity>& x, T anchored = T(1)) {
  const StencilEntries<T> entries(layer.row(channel, index), 1, x.stencil, layer.x.stride);
  Series<T, N> row =
      coons ? curve_rise(entries, layer.edges_x, channel, index, x) : basis_rise(entries, layer.x.order, x);
  row.d[0] = row.d[0] + anchored * entries.anchor();
  return row;
}

/// The rows of a patch at one x, in the order of the y stencil, with the anchor's taken from the other
/// values.
template <class T, int N, int Capacity>
struct PatchColumn {
  /// The first step.
  TAUT_HOST_DEVICE void contract(const LayerView<T>& layer, bool coons, int channel,
                                 const BasisValues<T, N, Capacity>& x, Stencil y) {
    row[0] = {};
    count_up<Capacity>(0, layer.y.order, [&](int l) TAUT_LAMBDA {
      const Series<T, N> found = row_at(layer, coons, channel, y.entry(l, layer.y.stride), x);
      row[l] = l > 0 && Stencil::slot(l, layer.y.stride) == 0 ? found - row[0] : found;
    });
  }

  Series<T, N> row[Capacity];
};

/// A residual is what the edge curve on a column of a Coons net adds to the tensor sum's own curve there.
/// Calls `take(k, residual)` for each entry of the x stencil, with the anchor's taken from the other values.
template <int MostOrder, class T, int N, int Capacity, class Take>
TAUT_HOST_DEVICE void for_each_residual(const LayerView<T>& layer, int channel, Stencil x,
                                        const BasisValues<T, N, Capacity>& y, Take take) {
  Series<T, N> anchor{};
  count_up<MostOrder>(0, layer.x.order, [&](int k) TAUT_LAMBDA {
    const int column = x.entry(k, layer.x.stride);
    const StencilEntries<T> entries(layer.row(channel, 0) + column, layer.columns, y.stencil, layer.y.stride);
    const Series<T, N> residual =
        curve_rise(entries, layer.edges_y, channel, column, y) - basis_rise(entries, layer.y.order, y);
    anchor = k == 0 ? residual : anchor;
    take(k, k > 0 && Stencil::slot(k, layer.x.stride) == 0 ? residual - anchor : residual);
  });
}

/// jet += f(x) g(y).
template <class T, int N>
TAUT_HOST_DEVICE void add_product(Jet<T, N>& jet, const Series<T, N>& f, const Series<T, N>& g) {
  TAUT_UNROLL(term_count(N))
  for (int term = 0; term < term_count(N); ++term) {
    jet.d[term] = jet.d[term] + f.d[x_order(term)] * g.d[y_order(term)];
  }
}

template <class T, int N, int Capacity>
TAUT_HOST_DEVICE void add_residual(Jet<T, N>& jet, const BasisValues<T, N, Capacity>& x, int k,
                                   const Series<T, N>& residual) {
  if (k > 0) {
    add_product(jet, x.weight[k], residual);
    return;
  }
  TAUT_UNROLL(term_count(N))
  for (int term = 0; term < term_count(N); ++term) {
    if (x_order(term) == 0) {
      jet.d[term] = jet.d[term] + residual.d[y_order(term)];
    }
  }
}

/// The second step. A Coons layer's residuals are still to be added.
template <class T, int N, int Capacity>
TAUT_HOST_DEVICE Jet<T, N> combine(const PatchColumn<T, N, Capacity>& column, int order,
                                   const BasisValues<T, N, Capacity>& y) {
  Jet<T, N> jet;
  TAUT_UNROLL(term_count(N))
  for (int term = 0; term < term_count(N); ++term) {
    jet.d[term] = y_order(term) == 0 ? column.row[0].d[x_order(term)] : T(0);
  }
  count_up<Capacity>(1, order, [&](int l) TAUT_LAMBDA { add_product(jet, column.row[l], y.weight[l]); });
  return jet;
}

/// Both steps.
template <class T, int N, int Capacity>
TAUT_HOST_DEVICE Jet<T, N> sum_channel(const LayerView<T>& layer, int channel,
                                       const BasisValues<T, N, Capacity>& x,
                                       const BasisValues<T, N, Capacity>& y) {
  const bool coons = Capacity == kCompactOrder && layer.is_coons();
  PatchColumn<T, N, Capacity> column;
  if constexpr (Capacity <= 6) {
    column = {};  // GCC does not see that rows are written and read up to the same order.
  }
  column.contract(layer, coons, channel, x, y.stencil);
  Jet<T, N> jet = combine(column, layer.y.order, y);
  if (coons) {
    for_each_residual<kCompactOrder>(layer, channel, x.stencil, y,
                                     [&](int k, const Series<T, N>& residual)
                                         TAUT_LAMBDA { add_residual(jet, x, k, residual); });
  }
  return jet;
}

template <class T, int N, int Capacity>
TAUT_HOST_DEVICE void sum_layer(const LayerView<T>& layer, int channels, const BasisValues<T, N, Capacity>& x,
                                const BasisValues<T, N, Capacity>& y, Jet<T, N>* jets) {
  TAUT_UNROLL(1)
  for (int c = 0; c < channels; ++c) {
    jets[c] = sum_channel(layer, c, x, y);
  }
}

/// Calls `f(layer)`. For the values of the usual layers, that is a copy of f in which their shape is a
/// constant.
template <int N, int Capacity, class T, class F>
TAUT_HOST_DEVICE void with_known_shape(const LayerView<T>& layer, F f) {
  if constexpr (N == 0 && Capacity == kCompactOrder) {
    if (layer.is_bicubic()) {
      return layer.x.stride == 2 ? f(layer.as_bicubic(2)) : f(layer.as_bicubic(1));
    }
  }
  f(layer);
}

#undef TAUT_LAMBDA
