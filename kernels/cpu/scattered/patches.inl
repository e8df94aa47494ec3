// The patches under a vector of scattered points. Include it inside a Highway target's namespace.
//
// Each point's coefficients are fetched into its own lane. That makes a layer of a single patch whose numbers
// are vectors, and the sums of patch.inl serve it as they do any other.

template <class T>
class Patches {
 public:
  using V = Pack<T>;

  /// The places are those of each batch in turn.
  Patches(const LayerView<T>& layer, int channels, const SpanCoords<T>& x, const SpanCoords<T>& y)
      : layer_(layer), channels_(channels), x_(x), y_(y) {
    const auto along = [](const BasisView<T>& basis, const EdgesView<const T>& edges,
                          const BasisView<T>& across, int count) {
      return (basis.degree + 1) * basis.functions() +
             across.order * (count * edges.shape.numerator + edges.shape.denominator);
    };
    numbers_ = Buffer<V>(channels * layer.x.order * layer.y.order +
                         along(layer.x, layer.edges_x, layer.y, channels) +
                         along(layer.y, layer.edges_y, layer.x, channels));
    next_ = numbers_.data();
    view_ = {next_, static_cast<std::size_t>(layer.x.order), static_cast<std::size_t>(layer.y.order)};
    const auto columns = static_cast<std::ptrdiff_t>(layer.columns);
    for (int c = 0; c < channels; ++c) {
      add({layer.row(c, 0), columns_, 1, rows_, columns, {layer.x.order, layer.y.order, columns}});
    }
    if (layer.is_coons()) {
      view_.edges_x = add_edges(layer.edges_x, layer.y);
      view_.edges_y = add_edges(layer.edges_y, layer.x);
    }
    of_grid_ = count_;
    view_.x = add_basis(layer.x, x);
    view_.y = add_basis(layer.y, y);
  }
  Patches(const Patches&) = delete;
  Patches& operator=(const Patches&) = delete;
  ~Patches() = default;

  [[nodiscard]] int channels() const { return channels_; }

  /// Finds the patches of a new batch, and asks the cache for them.
  HWY_NOINLINE void find() {
    for (int k = 0; k < kBatchSize; ++k) {
      columns_[k] = layer_.x.first[x_.span[k]];
      rows_[k] = layer_.y.first[y_.span[k]];
    }
    for (int s = 0; s < count_; ++s) {
      const Source source = sources_[s];
      for (int k = 0; k < kBatchSize; ++k) {
        addresses_[s][k] = source.first + source.i[k] * source.i_step + source.j[k] * source.j_step;
      }
      for (int line = 0; s < of_grid_ && layer_.y.order > 1 && line < source.extent.lines; ++line) {
        for (const T* address : addresses_[s]) {
          prefetch_line(address + line * source.extent.step);
        }
      }
    }
  }

  /// Those from number k of the batch on. Points that come in order mostly lie on those of the vector before.
  HWY_NOINLINE const LayerView<V>& fetch(int k) {
    const auto holds = [k](int* held, const int* spans) HWY_ATTR {
      const hn::Rebind<int, typename V::Tag> tag;
      const auto wanted = hn::LoadU(tag, spans + k);
      const bool same = hn::AllTrue(tag, hn::Eq(hn::LoadU(tag, held), wanted));
      hn::StoreU(wanted, tag, held);
      return same;
    };
    const bool same_x = holds(held_x_, x_.span);
    const bool same_y = holds(held_y_, y_.span);
    for (int s = 0; !(same_x && same_y) && s < count_; ++s) {
      fetch_lanes(&addresses_[s][k], sources_[s].extent, sources_[s].to);
    }
    return view_;
  }

 private:
  /// The coefficients of point k start at first + i[k] i_step + j[k] j_step.
  struct Source {
    const T* first;
    const int* i;
    std::ptrdiff_t i_step;
    const int* j;
    std::ptrdiff_t j_step;
    StridedLines extent;
    V* to;
  };

  static constexpr int kFirst = 0;
  /// For four channels: the net, the numerators and a denominator along each axis, and the bases.
  static constexpr int kMostSources = 4 + 2 * (4 + 1) + 2;

  void add(Source source) {
    StridedLines& extent = source.extent;
    extent = extent.step == extent.count ? StridedLines{extent.count * extent.lines} : extent;
    source.to = std::exchange(next_, next_ + extent.count * extent.lines);
    if (extent.count > 0) {
      sources_[count_++] = source;
    }
  }

  /// The curves on the lines that a patch has `across` them.
  EdgesView<const V> add_edges(const EdgesView<const T>& edges, const BasisView<T>& across) {
    const auto add_curves = [&](int count, int lines, auto address) {
      const T* first = address(0, 0);
      const std::ptrdiff_t next_span = address(0, 1) - first;
      const std::ptrdiff_t next_node = address(across.stride, 0) - first;
      add({first,
           edges.along_x ? x_.span : y_.span,
           next_span,
           edges.along_x ? y_.span : x_.span,
           next_node,
           {count, lines, 2 * next_node / lines}});
    };
    const V* numerators = next_;
    for (int c = 0; c < channels_; ++c) {
      add_curves(edges.shape.numerator, across.order,
                 [&](int line, int span) { return edges.numerator(c, line, span); });
    }
    const V* denominators = next_;
    add_curves(edges.shape.denominator, 2, [&](int line, int span) { return edges.denominator(line, span); });
    return {numerators, denominators, edges.shape,  static_cast<std::size_t>(across.order),
            1,          edges.stride, edges.along_x};
  }

  BasisView<V> add_basis(const BasisView<T>& basis, const SpanCoords<T>& coords) {
    const V* terms = next_;
    const int count = (basis.degree + 1) * basis.functions();
    if (basis.uniform) {
      for (int n = 0; n < count; ++n) {
        *next_++ = V(basis.coefficients[n]);
      }
    } else {
      add({basis.coefficients, coords.span, count, coords.span, 0, {count}});
    }
    return {&kFirst, terms, basis.order, basis.stride, basis.degree, basis.rational, true};
  }

  const LayerView<T>& layer_;
  int channels_;
  const SpanCoords<T>& x_;
  const SpanCoords<T>& y_;

  Buffer<V> numbers_;
  V* next_;  ///< The first of those that is not yet given out.
  LayerView<V> view_;
  Source sources_[kMostSources];
  int count_ = 0;
  int of_grid_;  ///< The sources before the bases', which are too large to stay in the cache.

  int columns_[kBatchSize];  ///< Where each point's patch starts in the net.
  int rows_[kBatchSize];
  const T* addresses_[kMostSources][kBatchSize];
  int held_x_[V::kLanes] = {-1};
  int held_y_[V::kLanes] = {-1};
};
