// The edge curves of a Coons layer across one tile. Include it inside a Highway target's namespace.
//
// The curves along x stand in for the contracted rows of a tensor layer. Those along y add a residual for
// each entry of the x stencil, which is found once a patch and row, a vector of patches at a time.

template <class T>
class CoonsEdges {
 public:
  CoonsEdges(const LayerView<T>& layer, int channels, const Columns<T>& columns, const Request<T>& request)
      : layer_(layer), channels_(channels), columns_(columns), request_(request) {}

  [[nodiscard]] std::size_t scratch_size() const {
    const int planes = planes_of_x_edge() + curves() * (planes_of_y_edge() + request_.order + 1);
    return layer_.is_coons() ? planes * columns_.plane_pitch : 0;
  }

  /// `scratch` starts as zeros.
  void use(T* scratch) {
    if (layer_.is_coons()) {
      x_edges_ = scratch;
      y_edges_ = x_edges_ + planes_of_x_edge() * columns_.plane_pitch;
      residuals_ = y_edges_ + curves() * planes_of_y_edge() * columns_.plane_pitch;
    }
  }

  /// Planes [channel][entry of the x stencil][derivative in y].
  [[nodiscard]] const T* residuals() const { return residuals_; }

  /// The curves on one row of the net, as a line for each derivative.
  void trace(int channel, int index, T* lines) const {
    is_plain() ? stage_x_edges(channel, index, plain_layer()) : stage_x_edges(channel, index, layer_);
    const int order = request_.order + request_.shift_x;
    order == 0 ? trace<0>(lines) : order == 1 ? trace<1>(lines) : trace<2>(lines);
  }

  /// Stages the curves along y in a new row of patches, as planes [channel][k][number].
  void enter(const Stretch& row) const {
    is_plain() ? stage_y_edges(row, plain_layer()) : stage_y_edges(row, layer_);
  }

  /// Asks the cache for the curves of a span along y, and for those on the rows from `first` to `last` of the
  /// net.
  void prefetch(int span, int first, int last) const {
    const auto [left, right] = std::minmax(columns_.stretches.front().span, columns_.stretches.back().span);
    const int stride = layer_.x.stride;
    const EdgesView<const T>& x = layer_.edges_x;
    const EdgesView<const T>& y = layer_.edges_y;
    for (int channel = 0; channel < channels_; ++channel) {
      prefetch_between(y.numerator(channel, left * stride, span),
                       y.numerator(channel, (right + 2) * stride, span));
      for (int index = first; index <= last; ++index) {
        prefetch_between(x.numerator(channel, index, left), x.numerator(channel, index, right + 1));
      }
    }
    prefetch_between(y.denominator(left * stride, span), y.denominator((right + 2) * stride, span));
    prefetch_between(x.denominator(last, left), x.denominator(last, right + 1));
  }

  /// Finds the residuals on the row of samples that has this record.
  HWY_INLINE void go_to(const T* record, bool mirrored) const {
    const int order = request_.order + request_.shift_y;
    order == 0   ? find_residuals<0>(record, mirrored)
    : order == 1 ? find_residuals<1>(record, mirrored)
                 : find_residuals<2>(record, mirrored);
  }

 private:
  using V = Pack<T>;
  /// The planes of a curve along x, which its coefficients follow.
  enum Plane : int { kAnchor, kChord, kMirrored, kCoefficients };

  [[nodiscard]] int curves() const { return channels_ * layer_.x.order; }
  [[nodiscard]] int planes_of_x_edge() const { return kCoefficients + layer_.edges_x.shape.size(); }
  /// The net's entries, then the curve's coefficients.
  [[nodiscard]] int planes_of_y_edge() const { return layer_.y.order + layer_.edges_y.shape.size(); }

  HWY_INLINE void stage_curve(const EdgesView<const T>& edges, int channel, int line, int span, T* to) const {
    const T* numerator = edges.numerator(channel, line, span);
    const T* denominator = edges.denominator(line, span);
    for (int k = 0; k < edges.shape.numerator; ++k) {
      to[k * columns_.plane_pitch] = numerator[k];
    }
    for (int k = 0; k < edges.shape.denominator; ++k) {
      to[(edges.shape.numerator + k) * columns_.plane_pitch] = denominator[k];
    }
  }

  /// Cubic edges under two blending functions: the usual layer, which gets code of its own.
  [[nodiscard]] bool is_plain() const {
    return layer_.y.order == 2 && layer_.edges_x.shape.is_cubic() && layer_.edges_y.shape.is_cubic();
  }

  /// The layer, for a compiler that is to know that it is plain.
  [[nodiscard]] HWY_INLINE LayerView<T> plain_layer() const {
    LayerView<T> layer = layer_;
    layer.x.order = layer.y.order = 2;
    layer.x.stride = layer.y.stride = layer.edges_x.stride = layer.edges_y.stride = 1;
    layer.edges_x.shape = layer.edges_y.shape = EdgeShape::cubic();
    layer.edges_x.along_x = true;
    layer.edges_y.along_x = false;
    return layer;
  }

  HWY_INLINE void stage_y_edges(const Stretch row, const LayerView<T> layer) const {
    const Columns<T> columns = columns_;
    for (int channel = 0; channel < channels_; ++channel) {
      for (int k = 0; k < layer.x.order; ++k) {
        T* to = y_edges_ + (channel * layer.x.order + k) * planes_of_y_edge() * columns.plane_pitch;
        for (const Stretch& stretch : columns.stretches) {
          const int column = stretch.stencil.entry(k, layer.x.stride);
          columns.stage(layer.row(channel, 0) + column, layer.columns, row.stencil, layer.y.order,
                        layer.y.stride, to);
          stage_curve(layer.edges_y, channel, column, row.span, to + layer.y.order * columns.plane_pitch);
          ++to;
        }
      }
    }
  }

  HWY_INLINE void stage_x_edges(int channel, int index, const LayerView<T> layer) const {
    const T* line = layer.row(channel, index);
    const EdgesView<const T>& edges = layer.edges_x;
    const std::ptrdiff_t pitch = columns_.plane_pitch;
    T* to = x_edges_;
    for (const Stretch& stretch : columns_.stretches) {
      to[kAnchor] = line[stretch.stencil.anchor];
      to[kChord * pitch] = line[stretch.stencil.entry(edges.stride, edges.stride)] - to[kAnchor];
      to[kMirrored * pitch] = stretch.stencil.mirrored ? 1 : 0;
      stage_curve(edges, channel, index, stretch.span, to + kCoefficients * pitch);
      ++to;
    }
  }

  template <int N>
  void trace(T* lines) const {
    const EdgeShape shape = layer_.edges_x.shape;
    const Columns<T> columns = columns_;
    const T* planes = x_edges_;
    const int shift = N == 0 ? 0 : request_.shift_x;
    for (int x = 0; x < columns.count; x += V::kLanes) {
      const Spread<T> spread = columns.spread(x);
      const auto staged = [&](int k) HWY_ATTR { return spread(planes + k * columns.plane_pitch); };
      const auto p = [&](int k) HWY_ATTR { return staged(kCoefficients + k); };
      const auto q = [&](int k) HWY_ATTR { return staged(kCoefficients + shape.numerator + k); };
      const Local<V, N> at = local<N>(columns.tabulated(Record::kT, x), columns.tabulated(Record::kU, x),
                                      columns.tabulated(Record::kRate, x));
      const Series<V, N> from_anchor = at.t + staged(kMirrored) * (at.u - at.t);
      Series<V, N> curve = shape.is_cubic()
                               ? edge_rise(at, from_anchor, staged(kChord), EdgeShape::cubic(), p, q)
                               : edge_rise(at, from_anchor, staged(kChord), shape, p, q);
      curve.d[0] = curve.d[0] + staged(kAnchor);
      for (int a = 0; a <= N; ++a) {
        if (a >= shift) {
          curve.d[a].store(lines + (a - shift) * columns.line_pitch + x);
        }
      }
    }
  }

  template <int N>
  HWY_NOINLINE void find_residuals(const T* record, bool mirrored) const {
    const EdgeShape shape = layer_.edges_y.shape;
    is_plain() ? find_residuals<N>(record, mirrored, EdgeShape::cubic(), 2, 1)
               : find_residuals<N>(record, mirrored, shape, layer_.y.order, layer_.y.stride);
  }

  template <int N>
  HWY_INLINE void find_residuals(const T* record, bool mirrored, EdgeShape shape, int order,
                                 int stride) const {
    const Local<V, N> at = local<N>(V(record[Record::kT]), V(record[Record::kU]), V(record[Record::kRate]));
    const Series<V, N> from_anchor = mirrored ? at.u : at.t;
    Series<V, N> weight[kCompactOrder];
    for (int l = 1; l < kCompactOrder; ++l) {
      for (int b = 0; b <= N; ++b) {
        weight[l].d[b] = V(record[Record{}.weight(b, l)]);
      }
    }
    const std::ptrdiff_t pitch = columns_.plane_pitch;
    const int count = static_cast<int>(columns_.stretches.size());
    const int planes = order + shape.size();
    const int shift = N == 0 ? 0 : request_.shift_y;
    const bool anchored = request_.shift_x == 0;
    for (int channel = 0; channel < channels_; ++channel) {
      const T* from = y_edges_ + channel * order * planes * pitch;
      T* to = residuals_ + channel * order * (N + 1 - shift) * pitch;
      for (int s = 0; s < count; s += V::kLanes) {
        Series<V, N> anchor = line<N>(V(0));
        for (int k = 0; k < order; ++k) {
          const auto staged = [&](int plane)
                                  HWY_ATTR { return V::load(from + (k * planes + plane) * pitch + s); };
          const auto p = [&](int number) HWY_ATTR { return staged(order + number); };
          const auto q = [&](int number) HWY_ATTR { return staged(order + shape.numerator + number); };
          Series<V, N> residual = edge_rise(at, from_anchor, staged(stride), shape, p, q);
          for (int l = 1; l < kCompactOrder && l < order; ++l) {
            residual = residual - staged(l) * weight[l];
          }
          if (k == 0) {
            anchor = residual;
          } else if (Stencil::slot(k, stride) == 0) {
            residual = residual - anchor;
          }
          for (int b = 0; b <= N; ++b) {
            if (b >= shift && (k > 0 || anchored)) {
              residual.d[b].store(to + (k * (N + 1 - shift) + b - shift) * pitch + s);
            }
          }
        }
      }
    }
  }

  const LayerView<T>& layer_;
  int channels_;
  const Columns<T>& columns_;
  const Request<T>& request_;
  T* x_edges_ = nullptr;
  T* y_edges_ = nullptr;
  T* residuals_ = nullptr;
};
