// One layer of a form across one tile. Include it inside a Highway target's namespace.
//
// Within a row of patches a layer is a short sum Σ A_l(x) Y_l(y). A Sheet contracts the net along x into the
// rows A_l, once for each row of patches, so that a sample then costs one multiply-add for each l.

/// A layer on one row of samples: everything that the innermost loop reads. `Order` is the order in y, or 0
/// if only the run time knows that and whether the layer is Coons.
template <class T, int N, int Order, bool Coons>
struct SheetRow {
  using V = Pack<T>;
  static constexpr int kCapacity = Order > 0 ? Order : kMaxOrder;

  Columns<T> columns;
  int order;
  const T* residuals;  ///< Null unless the layer is Coons.
  int shift_x;
  const T* block[kCapacity];  ///< A_l, as lines [channel][derivative in x].
  T weight_y[kCapacity][N + 1];

  /// A channel at the samples from `x` on, counted from the tile's first column.
  HWY_INLINE Jet<V, N> operator()(int channel, std::ptrdiff_t x) const {
    const int count = Order > 0 ? Order : order;
    const auto row = [&](int l, int term) HWY_ATTR TAUT_INLINED {
      return V::load(block[l] + (channel * (N + 1) + x_order(term)) * columns.line_pitch + x);
    };
    Jet<V, N> jet;
    for (int term = 0; term < term_count(N); ++term) {
      const V first = row(1, term) * V(weight_y[1][y_order(term)]);
      jet.d[term] = y_order(term) == 0 ? row(0, term) + first : first;
    }
    for (int l = 2; l < count; ++l) {
      for (int term = 0; term < term_count(N); ++term) {
        jet.d[term] = jet.d[term] + row(l, term) * V(weight_y[l][y_order(term)]);
      }
    }
    if (Order > 0 ? Coons : residuals != nullptr) {
      add_residuals(jet, channel, x, count);
    }
    return jet;
  }

  HWY_INLINE void add_residuals(Jet<V, N>& jet, int channel, std::ptrdiff_t x, int count) const {
    const Spread<T> spread = columns.spread(x);
    for (int k = 0; k < count; ++k) {
      V residual[N + 1];
      for (int b = 0; b <= N; ++b) {
        residual[b] = spread(residuals + ((channel * count + k) * (N + 1) + b) * columns.plane_pitch);
      }
      for (int term = 0; term < term_count(N); ++term) {
        if (k > 0) {
          const V weight = columns.tabulated(Record{}.weight(shift_x + x_order(term), k), x);
          jet.d[term] = jet.d[term] + weight * residual[y_order(term)];
        } else if (x_order(term) == 0) {
          jet.d[term] = jet.d[term] + residual[y_order(term)];
        }
      }
    }
  }
};

template <class T>
class Sheet {
 public:
  /// `scratch` is kept by the caller from one tile to the next.
  Sheet(const Tile<T>& tile, const LayerView<T>& layer, int channels, const LayerTables<T>& tables,
        Buffer<T>& scratch)
      : layer_(layer),
        y_(tables.y),
        request_(tile.request),
        channels_(channels),
        columns_(tile, tables.x),
        edges_(layer, channels, columns_, request_),
        block_size_(channels * (request_.order + 1) * columns_.line_pitch),
        hermite_stretches_(count_hermite_stretches()) {
    held_.fill(-1);
    carve(scratch);
  }

  /// Gets ready for this row of samples.
  HWY_INLINE void go_to(int row) {
    row_ = row;
    if (y_.stretch_of[row] != stretch_) {
      stretch_ = y_.stretch_of[row];
      enter(y_.stretches[stretch_]);
      if (stretch_ + 1 < std::ssize(y_.stretches)) {
        prefetch(y_.stretches[stretch_ + 1]);
      }
    }
    if (layer_.is_coons()) {
      edges_.go_to(y_.at(0, row), y_.stretches[stretch_].stencil.mirrored);
    }
  }

  template <int N, int Order, bool Coons>
  [[nodiscard]] HWY_INLINE SheetRow<T, N, Order, Coons> row() const {
    SheetRow<T, N, Order, Coons> row{columns_, layer_.y.order, edges_.residuals(), request_.shift_x};
    const T* weights = y_.at(y_.record.weight(request_.shift_y, 0), row_);
    for (int l = 0; l < (Order > 0 ? Order : layer_.y.order); ++l) {
      row.block[l] = blocks_[l];
      for (int b = 0; b <= N; ++b) {
        row.weight_y[l][b] = weights[b * y_.record.slots + l];
      }
    }
    return row;
  }

 private:
  using V = Pack<T>;
  static constexpr int kLanes = V::kLanes;

  void carve(Buffer<T>& scratch) {
    const std::size_t blocks = layer_.y.order * block_size_;
    const std::size_t staged = layer_.x.order * columns_.plane_pitch;
    const std::size_t size = 2 * blocks + block_size_ + staged + edges_.scratch_size();
    if (scratch.size() < size) {
      scratch = Buffer<T>(size);
    }
    rows_ = scratch.data();
    differences_ = rows_ + blocks;
    zeros_ = differences_ + blocks;
    staged_ = zeros_ + block_size_;
    edges_.use(staged_ + staged);
    // Lanes past the last stretch are computed and ignored. Stale numbers there could be slow denormals.
    std::fill(zeros_, scratch.data() + size, T(0));
  }

  /// Finds the blocks A_l of a new row of patches. It shares net rows with the last, and those are kept.
  HWY_NOINLINE void enter(const Stretch& stretch) {
    const int order = layer_.y.order;
    const int stride = layer_.y.stride;
    std::fill_n(blocks_.begin(), kCompactOrder, zeros_);
    const T* anchor = nullptr;
    for (int l = 0; l < order; ++l) {
      // A stencil's rows are neighbours, so no two of them meet in this ring.
      const int index = stretch.stencil.entry(l, stride);
      T* block = rows_ + index % order * block_size_;
      if (std::exchange(held_[index % order], index) != index) {
        contract(index, block);
      }
      if (l == 0) {
        anchor = block;
        blocks_[0] = request_.shift_y == 0 ? block : zeros_;
      } else if (Stencil::slot(l, stride) == 0) {
        blocks_[l] = subtract(block, anchor, differences_ + l * block_size_);
      } else {
        blocks_[l] = block;
      }
    }
    if (layer_.is_coons()) {
      edges_.enter(stretch);
    }
  }

  /// A tile reads a short piece of each net row, which is too little for the processor to foresee.
  HWY_NOINLINE void prefetch(const Stretch& next) const {
    const auto [left, right] = std::minmax(layer_.x.first[columns_.stretches.front().span],
                                           layer_.x.first[columns_.stretches.back().span]);
    const int first = layer_.y.first[next.span];
    const int last = first + layer_.y.order - 1;
    for (int index = first; index <= last; ++index) {
      for (int channel = 0; channel < channels_ && held_[index % layer_.y.order] != index; ++channel) {
        prefetch_between(layer_.row(channel, index) + left,
                         layer_.row(channel, index) + right + layer_.x.order);
      }
    }
    if (layer_.is_coons()) {
      edges_.prefetch(next.span, first, last);
    }
  }

  const T* subtract(const T* block, const T* anchor, T* to) const {
    const int count = columns_.count;
    for (std::ptrdiff_t start = 0; start < block_size_; start += columns_.line_pitch) {
      for (std::ptrdiff_t x = start; x < start + count; x += kLanes) {
        (V::load(block + x) - V::load(anchor + x)).store(to + x);
      }
    }
    return to;
  }

  void contract(int index, T* block) const {
    for (int channel = 0; channel < channels_; ++channel) {
      T* lines = block + channel * (request_.order + 1) * columns_.line_pitch;
      if (layer_.is_coons()) {
        edges_.trace(channel, index, lines);
        continue;
      }
      stage(layer_.row(channel, index));
      for (int a = 0; a <= request_.order; ++a) {
        T* line = lines + a * columns_.line_pitch;
        layer_.x.order == kCompactOrder ? weigh<kCompactOrder>(a + request_.shift_x, line)
                                        : weigh<0>(a + request_.shift_x, line);
      }
    }
  }

  /// How many stretches, from the first on, go one by one through the spans of Hermite data.
  [[nodiscard]] int count_hermite_stretches() const {
    int count = 0;
    for (const Stretch& stretch : columns_.stretches) {
      const bool next = stretch.stencil.anchor == columns_.stretches[0].stencil.anchor + 2 * count;
      if (layer_.x.order != 4 || layer_.x.stride != 2 || stretch.stencil.mirrored || !next) {
        break;
      }
      ++count;
    }
    return count;
  }

  /// Copies each stretch's entries from a row of the net to the staged planes.
  void stage(const T* line) const {
    const Columns<T> columns = columns_;
    const int count = static_cast<int>(columns.stretches.size());
    const int order = layer_.x.order;
    const int stride = layer_.x.stride;
    T* staged = staged_;
    int s = 0;
    // The usual case takes a vector of stretches at a time.
    const T* node = line + columns.stretches[0].stencil.anchor;
    for (const int regular = hermite_stretches_; s + kLanes <= regular; s += kLanes) {
      V value[2];
      V slope[2];
      hn::LoadInterleaved2(typename V::Tag(), node + 2 * s, value[0].lanes, slope[0].lanes);
      hn::LoadInterleaved2(typename V::Tag(), node + 2 * s + 2, value[1].lanes, slope[1].lanes);
      value[0].store(staged + s);
      slope[0].store(staged + columns.plane_pitch + s);
      (value[1] - value[0]).store(staged + 2 * columns.plane_pitch + s);
      slope[1].store(staged + 3 * columns.plane_pitch + s);
    }
    for (; s < count; ++s) {
      const Stencil stencil = columns.stretches[s].stencil;
      order == 4 && stride == 2 ? columns.stage(line, 1, stencil, 4, 2, staged + s)
                                : columns.stage(line, 1, stencil, order, stride, staged + s);
    }
  }

  /// A derivative of a net row, from its staged entries. `Order` is 0 if only the run time knows it.
  template <int Order>
  void weigh(int derivative, T* to) const {
    const int order = Order > 0 ? Order : layer_.x.order;
    const Columns<T> columns = columns_;
    const T* staged = staged_;
    for (int x = 0; x < columns.count; x += kLanes) {
      const Spread<T> spread = columns.spread(x);
      const auto term = [&](int k) HWY_ATTR TAUT_INLINED {
        return spread(staged + k * columns.plane_pitch) *
               columns.tabulated(columns.record.weight(derivative, k), x);
      };
      V sum = term(1);
      for (int k = 2; k < order; ++k) {
        sum = sum + term(k);
      }
      (derivative == 0 ? sum + spread(staged) : sum).store(to + x);
    }
  }

  const LayerView<T>& layer_;
  const Table<T>& y_;
  const Request<T>& request_;
  int channels_;
  Columns<T> columns_;
  CoonsEdges<T> edges_;
  std::ptrdiff_t block_size_;
  int hermite_stretches_;

  // In the scratch memory. A block is one net row at every column: lines [channel][derivative in x].
  T* rows_ = nullptr;  ///< A ring of blocks.
  T* differences_ = nullptr;
  T* zeros_ = nullptr;
  T* staged_ = nullptr;  ///< A plane for each entry of the x stencil, from the row that is being contracted.

  std::array<int, kMaxOrder> held_;  ///< The net row in each block of the ring.
  std::array<const T*, kMaxOrder> blocks_;
  typename Table<T>::Index stretch_ = -1;
  int row_ = 0;
};
