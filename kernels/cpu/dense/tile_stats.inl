// Reduces a tile to its statistics. Each row of samples goes to a few lines in the first-level cache, and no
// further. Include it inside a Highway target's namespace.

template <class T>
class TileStats {
 public:
  TileStats(const Tile<T>& tile, const StatsInputs<T>& inputs)
      : tile_(tile), inputs_(inputs), kernel_(choose_row_kernel(tile)), count_(tile.columns()) {}

  void take_row(const RowCache<T>& base, const RowCache<T>& overlay, int row) {
    const int dimension = tile_.form.dimension;
    const int terms = term_count(tile_.request.order);
    const int pitch = dimension * Tile<T>::widest(tile_.request.order, dimension);
    Destinations<T> to;
    for (int term = 0; term < terms; ++term) {
      to[term] = {lines_ + term * pitch};
    }
    kernel_(tile_, base, overlay, 0, count_, to, (1U << terms) - 1);
    for (int term = 0; term < terms; ++term) {
      std::fill(to[term].first + dimension * count_, to[term].first + dimension * round_up(count_, V::kLanes),
                NAN);
    }

    if (wants(kHeights)) {
      gather([this](Stats<V>& stats, int x)
                 HWY_ATTR TAUT_INLINED { stats.take_height(V::load(lines_ + x)); });
    }
    if (wants(kOvershoots)) {
      const BasisTable<T>& y = *tile_.tables[0].y;
      find_cells(y.runs[y.run_of[row]].span);
      gather([this](Stats<V>& stats, int x) HWY_ATTR TAUT_INLINED {
        stats.take_overshoot(V::load(lines_ + x), V::load(low_ + x), V::load(high_ + x));
      });
    }
    if (wants(kErrors)) {
      const T* reference = inputs_.reference + row * inputs_.reference_pitch + tile_.column_begin;
      gather([&](Stats<V>& stats, int x)
                 HWY_ATTR TAUT_INLINED { stats.take_error(V::load(lines_ + x) - V::load(reference + x)); });
    }
    if (wants(kShapes)) {
      choose<1, 3>(dimension, [&](auto dim) HWY_ATTR { this->template take_shapes<dim>(row); });
    }
  }

  /// In place of `take_row`, for heights and overshoots alone. Down a strip each column stays in one cell, so
  /// only its least and its greatest sample matter.
  void take_strips(Buffer<T>& scratch) {
    // Zeros to add, and NaN for the columns past the tile's end.
    std::fill(std::fill_n(lines_, count_, T(0)), lines_ + round_up(count_, kCacheLine<T>), NAN);
    const V low(tile_.request.low);
    const V high(tile_.request.high);
    const bool overshoots = wants(kOvershoots);
    Stats<V> stats;
    walk_strips(tile_, scratch, [&](const PatchRow<T> patches, const auto& strip_at) HWY_ATTR TAUT_INLINED {
      if (overshoots) {
        find_cells(patches.run.span);
      }
      for (int x = 0; x < count_; x += kCacheLine<T>) {
        const Strip<T> strip = strip_at(x);
        auto lowest = strip(patches.weights);
        auto highest = lowest;
        for (int k = 1; k < patches.count; ++k) {
          const auto heights = strip(patches.weights + k * patches.weights_step);
          HWY_UNROLL(2)
          for (int v = 0; v < Strip<T>::kVectors; ++v) {
            lowest[v] = lesser(heights[v], lowest[v]);
            highest[v] = greater(heights[v], highest[v]);
          }
        }
        for (int v = 0, at = x; v < Strip<T>::kVectors; ++v, at += V::kLanes) {
          const V least = clamp_or_nan(lowest[v], low, high) + V::load(lines_ + at);
          const V most = clamp_or_nan(highest[v], low, high) + V::load(lines_ + at);
          stats.take_heights(least, most);
          if (overshoots) {
            stats.take_overshoots(least, most, V::load(low_ + at), V::load(high_ + at));
          }
        }
      }
    });
    stats_ = stats;
  }

  [[nodiscard]] kernels::Stats<double> result() const {
    kernels::Stats<double> all;
    for (int k = 0; k < kStatisticCount; ++k) {
      T lanes[V::kLanes];
      stats_.of[k].store(lanes);
      for (const T lane : lanes) {
        all.of[k] = merged<double>(k, lane, all.of[k]);
      }
    }
    return all;
  }

 private:
  using V = Pack<T>;
  static constexpr int kWidest = Tile<T>::widest(0, 1);

  [[nodiscard]] bool wants(StatsGroup what) const { return (inputs_.groups & what) != 0; }

  /// On a copy, whose numbers the compiler keeps in registers.
  template <class Take>
  HWY_INLINE void gather(Take take) {
    Stats<V> stats = stats_;
    for (int x = 0, count = count_; x < count; x += V::kLanes) {
      take(stats, x);
    }
    stats_ = stats;
  }

  void find_cells(int span_y) {
    if (std::exchange(span_y_, span_y) == span_y) {
      return;
    }
    const BasisTable<T>& table = *tile_.tables[0].x;
    for (int x = 0; x < count_;) {
      const SpanRun& run = table.runs[table.run_of[tile_.column_begin + x]];
      T low = 0;
      T high = 0;
      inputs_.corners.find(run.span, span_y, low, high);
      // What runs past a run's end is written again by the next.
      const int end = std::min(run.end - tile_.column_begin, count_);
      for (; x < end; x += V::kLanes) {
        V(low).store(low_ + x);
        V(high).store(high_ + x);
      }
      x = end;
    }
  }

  template <int Dim>
  void take_shapes(int row) {
    constexpr int kPitch = Dim * Tile<T>::widest(2, Dim);
    const RowFootprint<T> mark = inputs_.rows[row];
    const T* widths = inputs_.widths + tile_.column_begin;
    const T* weights = inputs_.weights + tile_.column_begin;
    const bool slopes = wants(kSlopes);
    const V noise(inputs_.noise);
    gather([&](Stats<V>& stats, int x) HWY_ATTR TAUT_INLINED {
      SurfaceJet<V, 2, Dim> surface;
      for (int term = 0; term < term_count(2); ++term) {
        const T* from = lines_ + term * kPitch + Dim * x;
        if constexpr (Dim == 1) {
          surface.of[0].d[term] = V::load(from);
        } else {
          hn::LoadInterleaved3(typename V::Tag(), from, surface.of[0].d[term].lanes,
                               surface.of[1].d[term].lanes, surface.of[2].d[term].lanes);
        }
      }
      const Footprint<V> at{V::load(widths + x),
                            V(mark.width),
                            V(mark.per_x),
                            V(mark.per_y),
                            V::load(weights + x) * V(mark.weight),
                            noise};
      stats.take_shape(surface, at);
      if (Dim == 1 && slopes) {
        stats.take_slopes(surface.of[0], at);
      }
    });
  }

  const Tile<T>& tile_;
  const StatsInputs<T>& inputs_;
  RowKernel<T> kernel_;
  int count_;
  int span_y_ = -1;
  Stats<V> stats_;
  /// A line for each term of the jet.
  alignas(64) T lines_[term_count(2) * std::max(Tile<T>::widest(2, 1), 3 * Tile<T>::widest(2, 3))];
  alignas(64) T low_[kWidest + V::kLanes] = {};  ///< The range of each sample's cell.
  alignas(64) T high_[kWidest + V::kLanes] = {};
};
