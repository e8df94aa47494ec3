// The edge curves of a Coons layer across one tile. Include it inside a Highway target's namespace.
//
// The curves along x stand in for the contracted rows of a tensor layer. Those along y add a residual for
// each entry of the x stencil, which is found once a patch and row, a vector of patches at a time.

template <class T>
class CoonsEdges {
 public:
  CoonsEdges(const LayerView<T>& layer, int channels, const TileColumns<T>& columns,
             const Stencils<T>& stencils, const Request<T>& request)
      : layer_(layer), channels_(channels), columns_(columns), stencils_(stencils), request_(request) {}

  [[nodiscard]] std::size_t scratch_size() const {
    const int planes = planes_of_x_edge() + curves() * planes_of_y_edge();
    const int residuals = curves() * (request_.order + 1);
    return layer_.is_coons() ? planes * columns_.plane_pitch + residuals * columns_.line_pitch : 0;
  }

  void use(T* scratch) {
    if (layer_.is_coons()) {
      x_edges_ = scratch;
      y_edges_ = x_edges_ + planes_of_x_edge() * columns_.plane_pitch;
      residuals_ = y_edges_ + curves() * planes_of_y_edge() * columns_.plane_pitch;
    }
  }

  /// Planes [channel][entry of the x stencil][derivative in y], as far apart as lines are.
  [[nodiscard]] const T* residuals() const { return residuals_; }

  /// The curves on one row of the net, as a line for each derivative.
  void trace(int channel, int index, T* lines) const {
    stage_x_edges(channel, index);
    const int order = request_.order + request_.shift_x;
    order == 0 ? trace<0>(lines) : order == 1 ? trace<1>(lines) : trace<2>(lines);
  }

  /// Stages the curves along y in a new row of patches, as planes [channel][k][number].
  void enter(const SpanRun& row) const {
    const LayerView<T>& layer = layer_;
    const std::ptrdiff_t pitch = columns_.plane_pitch;
    for (int curve = 0; curve < curves(); ++curve) {
      const int channel = curve / layer.x.order;
      const T* numerators = layer.edges_y.numerator(channel, 0, row.span);
      const T* denominators = layer.edges_y.denominator(0, row.span);
      const T* lines[kCompactOrder];
      for (int l = 0; l < layer.y.order; ++l) {
        lines[l] = layer.row(channel, row.stencil.entry(l, layer.y.stride));
      }
      for (int s = 0; s < std::ssize(columns_.runs); s += V::kLanes) {
        T* to = y_edges_ + curve * planes_of_y_edge() * pitch + s;
        const Indices column = stencils_.entries(s, curve % layer.x.order, layer.x.stride);
        stage_entries(layer.y.order, layer.y.stride, to, pitch,
                      [&](int l) HWY_ATTR TAUT_INLINED { return V::gather(lines[l], column); });
        to =
            stage_coefficients(numerators, column, layer.edges_y.shape.numerator, to + layer.y.order * pitch);
        stage_coefficients(denominators, layer.x.stride == 2 ? hn::ShiftRight<1>(column) : column,
                           layer.edges_y.shape.denominator, to);
      }
    }
  }

  /// Asks the cache for the curves of a span along y, and for those on the rows from `first` to `last` of the
  /// net.
  void prefetch(int span, int first, int last) const {
    const auto [left, right] = std::minmax(columns_.runs.front().span, columns_.runs.back().span);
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
  using Indices = typename V::Indices;
  /// The planes of a curve along x, which its coefficients follow.
  enum Plane : int { kAnchor, kChord, kMirrored, kCoefficients };

  [[nodiscard]] int curves() const { return channels_ * layer_.x.order; }
  [[nodiscard]] int planes_of_x_edge() const { return kCoefficients + layer_.edges_x.shape.size(); }
  /// The net's entries, then the curve's coefficients.
  [[nodiscard]] int planes_of_y_edge() const { return layer_.y.order + layer_.edges_y.shape.size(); }

  /// The `count` coefficients of these curves among those `from` there on. Returns the plane after them.
  HWY_INLINE T* stage_coefficients(const T* from, Indices curves, int count, T* to) const {
    if (count == 2 && V::are_consecutive(curves)) {
      V pair[2];
      hn::LoadInterleaved2(typename V::Tag(), from + 2 * hn::GetLane(curves), pair[0].lanes, pair[1].lanes);
      pair[0].store(to);
      pair[1].store(to + columns_.plane_pitch);
      return to + 2 * columns_.plane_pitch;
    }
    const Indices first = times(curves, count);
    for (int k = 0; k < count; ++k, to += columns_.plane_pitch) {
      V::gather(from + k, first).store(to);
    }
    return to;
  }

  void stage_x_edges(int channel, int index) const {
    const T* line = layer_.row(channel, index);
    const EdgesView<const T>& edges = layer_.edges_x;
    const std::ptrdiff_t pitch = columns_.plane_pitch;
    for (int s = 0; s < std::ssize(columns_.runs); s += V::kLanes) {
      T* to = x_edges_ + s;
      stage_entries(2, 1, to, pitch, [&](int end) HWY_ATTR TAUT_INLINED {
        return V::gather(line, stencils_.entries(s, end * edges.stride, edges.stride));
      });
      stencils_.mirrored(s).store(to + kMirrored * pitch);
      to = stage_coefficients(edges.numerator(channel, index, 0), stencils_.spans(s), edges.shape.numerator,
                              to + kCoefficients * pitch);
      stage_coefficients(edges.denominator(index, 0), stencils_.spans(s), edges.shape.denominator, to);
    }
  }

  template <int N>
  void trace(T* lines) const {
    const EdgeShape shape = layer_.edges_x.shape;
    const TileColumns<T> columns = columns_;
    const T* planes = x_edges_;
    const int shift = N == 0 ? 0 : request_.shift_x;
    for (int x = 0; x < columns.count; x += V::kLanes) {
      const RunShuffle<T> shuffle = columns.shuffle(x);
      const auto staged = [&](int k) HWY_ATTR { return shuffle(planes + k * columns.plane_pitch); };
      const auto p = [&](int k) HWY_ATTR { return staged(kCoefficients + k); };
      const auto q = [&](int k) HWY_ATTR { return staged(kCoefficients + shape.numerator + k); };
      const LocalParameter<V, N> at =
          local_parameter<N>(columns.tabulated(TableRecord::kT, x), columns.tabulated(TableRecord::kU, x),
                             columns.tabulated(TableRecord::kRate, x));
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
    // The usual layers get a copy of the code in which their shape is a constant.
    if (shape.is_cubic() && layer_.y.order == 2) {
      find_residuals<N>(record, mirrored, EdgeShape::cubic(), 2, 1);
    } else if (shape.is_cubic() && layer_.y.stride == 2) {
      find_residuals<N>(record, mirrored, EdgeShape::cubic(), 4, 2);
    } else {
      find_residuals<N>(record, mirrored, shape, layer_.y.order, layer_.y.stride);
    }
  }

  template <int N>
  HWY_INLINE void find_residuals(const T* record, bool mirrored, EdgeShape shape, int order,
                                 int stride) const {
    const LocalParameter<V, N> at = local_parameter<N>(V(record[TableRecord::kT]), V(record[TableRecord::kU]),
                                                       V(record[TableRecord::kRate]));
    const Series<V, N> from_anchor = mirrored ? at.u : at.t;
    Series<V, N> weight[kCompactOrder];
    for (int l = 1; l < kCompactOrder; ++l) {
      for (int b = 0; b <= N; ++b) {
        weight[l].d[b] = V(record[TableRecord{}.weight(b, l)]);
      }
    }
    const std::ptrdiff_t pitch = columns_.plane_pitch;
    const std::ptrdiff_t apart = columns_.line_pitch;
    const int count = static_cast<int>(columns_.runs.size());
    const int planes = order + shape.size();
    const int shift = N == 0 ? 0 : request_.shift_y;
    const bool anchored = request_.shift_x == 0;
    for (int channel = 0; channel < channels_; ++channel) {
      const T* from = y_edges_ + channel * order * planes * pitch;
      T* to = residuals_ + channel * order * (N + 1 - shift) * apart;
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
              residual.d[b].store(to + (k * (N + 1 - shift) + b - shift) * apart + s);
            }
          }
        }
      }
    }
  }

  const LayerView<T>& layer_;
  int channels_;
  const TileColumns<T>& columns_;
  const Stencils<T>& stencils_;
  const Request<T>& request_;
  T* x_edges_ = nullptr;
  T* y_edges_ = nullptr;
  T* residuals_ = nullptr;
};
