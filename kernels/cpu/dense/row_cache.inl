// One layer of a form across one tile. Include it inside a Highway target's namespace.
//
// Within a row of patches a layer is a short sum Σ A_l(x) Y_l(y). A RowCache contracts the net along x into
// the rows A_l, once for each row of patches, so that a sample then costs one multiply-add for each l.

/// A layer on one row of samples: everything that the innermost loop reads. `Order` is the order in y, or 0
/// if only the run time knows that and whether the layer is Coons.
template <class T, int N, int Dim, int Order, bool Coons>
struct CachedRow {
  using V = Pack<T>;
  static constexpr int kCapacity = Order > 0 ? Order : kMaxOrder;
  static constexpr std::ptrdiff_t kPitch = Tile<T>::line_pitch(N, Dim);

  TileColumns<T> columns;  ///< These, and the blocks, start at the first sample to be written.
  int order;
  const T* weight_x;          ///< The first that the table has: of entry 1.
  const T* residuals;         ///< Null unless the layer is Coons.
  const T* block[kCapacity];  ///< A_l, as lines [channel][derivative in x].
  T weight_y[kCapacity][N + 1];

  /// A channel at the samples from `x` on.
  HWY_INLINE Jet<V, N> operator()(int channel, std::ptrdiff_t x) const {
    const int count = Order > 0 ? Order : order;
    const auto row = [&](int l, int term) HWY_ATTR TAUT_INLINED {
      return V::load(block[l] + (channel * (N + 1) + x_order(term)) * kPitch + x);
    };
    Jet<V, N> jet;
    for (int term = 0; term < term_count(N); ++term) {
      jet.d[term] = weigh_rows<V>(
          std::max(Order, 2), y_order(term) == 0, [&](int l) HWY_ATTR TAUT_INLINED { return row(l, term); },
          [&](int l) HWY_ATTR TAUT_INLINED { return V(weight_y[l][y_order(term)]); });
    }
    // One loop for all the terms, where only the run time knows its length.
    for (int l = 2; Order == 0 && l < count; ++l) {
      for (int term = 0; term < term_count(N); ++term) {
        jet.d[term] = multiply_add(row(l, term), V(weight_y[l][y_order(term)]), jet.d[term]);
      }
    }
    if (Order > 0 ? Coons : residuals != nullptr) {
      add_residuals(jet, channel, x, count);
    }
    return jet;
  }

  HWY_INLINE void add_residuals(Jet<V, N>& jet, int channel, std::ptrdiff_t x, int count) const {
    const RunShuffle<T> shuffle = columns.shuffle(x);
    for (int k = 0; k < count; ++k) {
      V residual[N + 1];
      for (int b = 0; b <= N; ++b) {
        residual[b] = shuffle(residuals + ((channel * count + k) * (N + 1) + b) * kPitch);
      }
      for (int term = 0; term < term_count(N); ++term) {
        if (k > 0) {
          const V weight =
              V::load(weight_x + (x_order(term) * kCompactOrder + k - 1) * columns.number_step + x);
          jet.d[term] = jet.d[term] + weight * residual[y_order(term)];
        } else if (x_order(term) == 0) {
          jet.d[term] = jet.d[term] + residual[y_order(term)];
        }
      }
    }
  }
};

/// A row of Hermite patches, two of whose net rows are staged but not yet contracted.
template <class T>
struct LazyRows {
  TileColumns<T> columns;
  const T* staged;
  int derivative;
  T* fresh[2];
  const T* block[kCompactOrder];
  const T* anchor;

  /// Gives A_l at the columns from x on.
  HWY_INLINE void contract(std::ptrdiff_t x, Pack<T> (&rows)[kCompactOrder]) const {
    Pack<T> sum[2];
    weigh_entries(columns, staged, kCompactOrder, derivative, x, sum);
    sum[0].store(fresh[0] + x);
    sum[1].store(fresh[1] + x);
    rows[0] = Pack<T>::load(anchor + x);
    rows[1] = Pack<T>::load(block[1] + x);
    rows[2] = Pack<T>::load(block[2] + x) - Pack<T>::load(block[0] + x);
    rows[3] = Pack<T>::load(block[3] + x);
  }
};

template <class T>
class RowCache {
 public:
  /// `scratch` is kept by the caller from one tile to the next.
  RowCache(const Tile<T>& tile, const LayerView<T>& layer, int channels, const LayerTables<T>& tables,
           Buffer<T>& scratch)
      : layer_(layer),
        y_(*tables.y),
        request_(tile.request),
        channels_(channels),
        columns_(tile, *tables.x),
        stencils_(columns_.runs),
        edges_(layer, channels, columns_, stencils_, request_),
        block_size_(channels * (request_.order + 1) * columns_.line_pitch),
        hermite_runs_(count_hermite_runs()) {
    if (tile.slopes != nullptr) {
      net_ = &tile_net<T>();
      net_->start(*tile.slopes, tile.values, tile.form.holes, columns_.runs, 1);
    }
    held_.fill(-1);
    carve(scratch);
  }

  /// Gets ready for this row of samples.
  HWY_INLINE void go_to(int row) {
    row_ = row;
    if (y_.run_of[row] != run_) {
      run_ = y_.run_of[row];
      enter(y_.runs[run_]);
      prefetch_next();
    }
    if (layer_.is_coons()) {
      edges_.go_to(y_.at(0, row), y_.runs[run_].stencil.mirrored);
    }
  }

  /// In place of `go_to`, for the row of Hermite patches of one channel that has this row of samples.
  LazyRows<T> enter_lazily(int row) {
    run_ = y_.run_of[row];
    const Stencil stencil = y_.runs[run_].stencil;
    int fresh[kMaxOrder] = {stencil.entry(0, 2), stencil.entry(1, 2)};  // If none is, these are done again.
    if (hold(stencil, fresh) > 2) {
      contract<2>(fresh + 2);
    }
    LazyRows<T> lazy{columns_, staged_, request_.shift_x,
                     {},       {},      request_.shift_y == 0 ? blocks_[0] : zeros_};
    std::copy_n(blocks_.begin(), kCompactOrder, lazy.block);
    for (int r = 0; r < 2; ++r) {
      stage(0, fresh[r], staged_ + r * kCompactOrder * kStagedPitch<T>);
      lazy.fresh[r] = rows_ + slot_of(fresh[r]) * block_size_;
    }
    prefetch_next();
    return lazy;
  }

  /// From column `first` of the tile on.
  template <int N, int Dim, int Order, bool Coons>
  [[nodiscard]] HWY_INLINE CachedRow<T, N, Dim, Order, Coons> row(int first) const {
    CachedRow<T, N, Dim, Order, Coons> row;
    row.columns = columns_;
    row.columns.run_of += first;
    row.columns.run_bytes += first * sizeof(T);
    row.weight_x =
        columns_.numbers + TableRecord{}.weight(request_.shift_x, 1) * columns_.number_step + first;
    row.order = layer_.y.order;
    row.residuals = edges_.residuals();
    const T* weights = y_.at(y_.record.weight(request_.shift_y, 0), row_);
    for (int l = 0; l < (Order > 0 ? Order : layer_.y.order); ++l) {
      row.block[l] = blocks_[l] + first;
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
    const std::size_t staged = 2 * layer_.x.order * kStagedPitch<T>;
    const std::size_t size = 2 * blocks + block_size_ + staged + edges_.scratch_size();
    if (scratch.size() < size) {
      scratch = Buffer<T>(size);
    }
    rows_ = scratch.data();
    differences_ = rows_ + blocks;
    zeros_ = differences_ + blocks;
    staged_ = zeros_ + block_size_;
    edges_.use(staged_ + staged);
    // Lanes past the last run are computed and ignored. Stale numbers there could be slow denormals.
    for (T* line = zeros_; line < staged_; line += columns_.line_pitch) {
      std::fill_n(line, columns_.count, T(0));
    }
    for (T* plane = staged_; plane < staged_ + staged; plane += kStagedPitch<T>) {
      std::fill_n(plane + columns_.runs.size(), kLanes, T(0));
    }
    std::fill(staged_ + staged, scratch.data() + size, T(0));
  }

  /// Division is slow enough to show where patches are a sample or two tall.
  [[nodiscard]] int slot_of(int index) const {
    return layer_.y.order == kCompactOrder ? index & (kCompactOrder - 1) : index % layer_.y.order;
  }

  /// Gives each net row of a stencil its block. Those that the last stencil had are kept; returns how many
  /// are `fresh`.
  HWY_INLINE int hold(Stencil stencil, int* fresh) {
    std::fill_n(blocks_.begin(), kCompactOrder, zeros_);
    int count = 0;
    for (int l = 0; l < layer_.y.order; ++l) {
      // A stencil's rows are neighbours, so no two of them meet in this ring.
      const int index = stencil.entry(l, layer_.y.stride);
      const int slot = slot_of(index);
      blocks_[l] = rows_ + slot * block_size_;
      if (std::exchange(held_[slot], index) != index) {
        fresh[count++] = index;
      }
    }
    return count;
  }

  /// Finds the blocks A_l of a new row of patches.
  HWY_NOINLINE void enter(const SpanRun& run) {
    const int order = layer_.y.order;
    const int stride = layer_.y.stride;
    int fresh[kMaxOrder];
    const int count = hold(run.stencil, fresh);
    for (int k = 0; k < count; k += 2) {
      if (k + 1 < count) {
        contract<2>(fresh + k);
      } else {
        contract<1>(fresh + k);
      }
    }
    for (int l = stride; l < order; l += stride) {
      blocks_[l] = subtract(blocks_[l], blocks_[0], differences_ + l * block_size_);
    }
    blocks_[0] = request_.shift_y == 0 ? blocks_[0] : zeros_;
    if (layer_.is_coons()) {
      edges_.enter(run);
    }
  }

  /// A tile reads a short piece of each net row, which is too little for the processor to foresee.
  HWY_NOINLINE void prefetch_next() const {
    if (net_ != nullptr || run_ + 1 == std::ssize(y_.runs)) {
      return;
    }
    const SpanRun& next = y_.runs[run_ + 1];
    const auto [left, right] =
        std::minmax(layer_.x.first[columns_.runs.front().span], layer_.x.first[columns_.runs.back().span]);
    const int first = layer_.y.first[next.span];
    const int last = first + layer_.y.order - 1;
    for (int index = first; index <= last; ++index) {
      for (int channel = 0; channel < channels_ && held_[slot_of(index)] != index; ++channel) {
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

  /// Rows of the net, into their blocks of the ring.
  template <int Rows>
  void contract(const int* indices) const {
    for (int channel = 0; channel < channels_; ++channel) {
      std::array<T*, Rows> lines;
      for (int r = 0; r < Rows; ++r) {
        lines[r] =
            rows_ + slot_of(indices[r]) * block_size_ + channel * (request_.order + 1) * columns_.line_pitch;
        if (layer_.is_coons()) {
          edges_.trace(channel, indices[r], lines[r]);
        } else {
          stage(channel, indices[r], staged_ + r * layer_.x.order * kStagedPitch<T>);
        }
      }
      for (int a = 0; a <= request_.order && !layer_.is_coons(); ++a) {
        if (layer_.x.order == kCompactOrder) {
          weigh<kCompactOrder, Rows>(a, lines);
        } else {
          weigh<0, Rows>(a, lines);
        }
      }
    }
  }

  /// How many runs, from the first on, go one by one through the spans of Hermite data.
  [[nodiscard]] int count_hermite_runs() const {
    int count = 0;
    for (const SpanRun& run : columns_.runs) {
      const bool next = run.stencil.anchor == columns_.runs[0].stencil.anchor + 2 * count;
      if (layer_.x.order != 4 || layer_.x.stride != 2 || run.stencil.mirrored || !next) {
        break;
      }
      ++count;
    }
    return count;
  }

  /// Copies each run's entries from a row of the net to a plane each.
  HWY_INLINE void stage(int channel, int index, T* staged) const {
    if (net_ != nullptr) {
      stage_planes(net_->row(index), staged);
    } else {
      stage_line(layer_.row(channel, index), staged);
    }
  }

  HWY_NOINLINE void stage_planes(const typename TileNet<T>::Planes row, T* staged) const {
    const int* anchors = net_->anchors();
    const T* values = row.values + anchors[0];
    const T* slopes = row.slopes + anchors[0];
    const int regular = hermite_runs_;
    for (int s = 0; s < regular; s += kLanes) {
      stage_entries(4, 2, staged + s, kStagedPitch<T>, [&](int k) HWY_ATTR TAUT_INLINED {
        return V::load((k % 2 == 0 ? values : slopes) + s + k / 2);
      });
    }
    for (int s = regular; s < std::ssize(columns_.runs); ++s) {
      const int near = anchors[s];
      const int far = near + (columns_.runs[s].stencil.mirrored ? -1 : 1);
      staged[s] = row.values[near];
      staged[s + kStagedPitch<T>] = row.slopes[near];
      staged[s + 2 * kStagedPitch<T>] = row.values[far] - row.values[near];
      staged[s + 3 * kStagedPitch<T>] = row.slopes[far];
    }
  }

  HWY_NOINLINE void stage_line(const T* line, T* staged) const {
    const std::ptrdiff_t pitch = kStagedPitch<T>;
    const int count = static_cast<int>(columns_.runs.size());
    const int regular = hermite_runs_;
    const int order = layer_.x.order;
    const int stride = layer_.x.stride;
    // The usual case needs no gathers. Its last vector overlaps the one before.
    const T* node = line + columns_.runs[0].stencil.anchor;
    int s = 0;
    for (; regular >= kLanes && s < regular; s += kLanes) {
      s = std::min(s, regular - kLanes);
      V entry[4];
      hn::LoadInterleaved2(typename V::Tag(), node + 2 * s, entry[0].lanes, entry[1].lanes);
      hn::LoadInterleaved2(typename V::Tag(), node + 2 * s + 2, entry[2].lanes, entry[3].lanes);
      stage_entries(4, 2, staged + s, pitch, [&](int k) HWY_ATTR TAUT_INLINED { return entry[k]; });
    }
    for (; s < count; s += kLanes) {
      stage_entries(order, stride, staged + s, pitch, [&](int k) HWY_ATTR TAUT_INLINED {
        return V::gather(line, stencils_.entries(s, k, stride));
      });
    }
  }

  /// Derivative `a` of net rows, from their staged entries. `Order` is 0 if only the run time knows it.
  template <int Order, int Rows>
  HWY_NOINLINE void weigh(int a, const std::array<T*, Rows> lines) const {
    const int order = Order > 0 ? Order : layer_.x.order;
    const int derivative = a + request_.shift_x;
    const TileColumns<T> columns = columns_;
    const T* staged = staged_;
    for (std::ptrdiff_t x = 0; x < columns.count; x += kLanes) {
      V sum[Rows];
      weigh_entries(columns, staged, order, derivative, x, sum);
      for (int r = 0; r < Rows; ++r) {
        sum[r].store(lines[r] + a * columns.line_pitch + x);
      }
    }
  }

  const LayerView<T>& layer_;
  const BasisTable<T>& y_;
  const Request<T>& request_;
  int channels_;
  TileColumns<T> columns_;
  Stencils<T> stencils_;
  CoonsEdges<T> edges_;
  std::ptrdiff_t block_size_;
  int hermite_runs_;
  TileNet<T>* net_ = nullptr;  ///< Null if the layer stores its net.

  // In the scratch memory. A block is one net row at every column: lines [channel][derivative in x].
  T* rows_ = nullptr;  ///< A ring of blocks.
  T* differences_ = nullptr;
  T* zeros_ = nullptr;
  T* staged_ = nullptr;  ///< A plane for each entry of the x stencil, from the rows being contracted.

  std::array<int, kMaxOrder> held_;  ///< The net row in each block of the ring.
  std::array<const T*, kMaxOrder> blocks_;
  typename BasisTable<T>::Index run_ = -1;
  int row_ = 0;
};
