// Tallies a tile. Each row of samples goes to a few lines in the first-level cache, and no further. Include
// it inside a Highway target's namespace.

template <class T>
class TileTally {
 public:
  TileTally(const Tile<T>& tile, const Gauges<T>& gauges)
      : tile_(tile), gauges_(gauges), run_(choose_run(tile)), count_(tile.column_end - tile.column_begin) {}

  void take_row(const Sheet<T>& base, const Sheet<T>& overlay, int row) {
    const int dimension = tile_.job.view.dimension;
    const int terms = term_count(tile_.request.order);
    const int pitch = dimension * Tile<T>::widest(tile_.request.order, dimension);
    Destinations<T> to;
    for (int term = 0; term < terms; ++term) {
      to[term] = {lines_ + term * pitch};
    }
    run_(tile_, base, overlay, 0, count_, to, (1U << terms) - 1);
    for (int term = 0; term < terms; ++term) {
      std::fill(to[term].first + dimension * count_, to[term].first + dimension * round_up(count_, V::kLanes),
                NAN);
    }

    if (wants(kHeights)) {
      gather([this](Tally<V>& tally, int x)
                 HWY_ATTR TAUT_INLINED { tally.take_height(V::load(lines_ + x)); });
    }
    if (wants(kOvershoots)) {
      find_cells(tile_.job.y[row].span);
      gather([this](Tally<V>& tally, int x) HWY_ATTR TAUT_INLINED {
        tally.take_overshoot(V::load(lines_ + x), V::load(low_ + x), V::load(high_ + x));
      });
    }
    if (wants(kErrors)) {
      const T* reference = gauges_.reference + row * gauges_.reference_pitch + tile_.column_begin;
      gather([&](Tally<V>& tally, int x)
                 HWY_ATTR TAUT_INLINED { tally.take_error(V::load(lines_ + x) - V::load(reference + x)); });
    }
    if (wants(kShapes)) {
      dimension == 1 ? take_shapes<1>(row) : take_shapes<3>(row);
    }
  }

  /// In place of `take_row`, for heights and overshoots alone. Down a strip each column stays in one cell, so
  /// only its least and its greatest sample matter.
  void take_strips(Buffer<T>& scratch) {
    // Zeros to add, and NaN for the columns past the tile's end.
    std::fill(std::fill_n(lines_, count_, T(0)), lines_ + round_up(count_, Tile<T>::kLine), NAN);
    const V low(tile_.request.low);
    const V high(tile_.request.high);
    const bool overshoots = wants(kOvershoots);
    Tally<V> tally;
    walk_strips(tile_, scratch, [&](const PatchRow<T> patches, const auto& strip_at) HWY_ATTR TAUT_INLINED {
      if (overshoots) {
        find_cells(patches.stretch.span);
      }
      for (int x = 0; x < count_; x += Tile<T>::kLine) {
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
          const V least = confine(lowest[v], low, high) + V::load(lines_ + at);
          const V most = confine(highest[v], low, high) + V::load(lines_ + at);
          tally.take_heights(least, most);
          if (overshoots) {
            tally.take_overshoots(least, most, V::load(low_ + at), V::load(high_ + at));
          }
        }
      }
    });
    tally_ = tally;
  }

  [[nodiscard]] kernels::Tally<double> result() const {
    kernels::Tally<double> all;
    for (int k = 0; k < kTallyCount; ++k) {
      T lanes[V::kLanes];
      tally_.of[k].store(lanes);
      for (const T lane : lanes) {
        all.of[k] = joined<double>(k, lane, all.of[k]);
      }
    }
    return all;
  }

 private:
  using V = Pack<T>;
  static constexpr int kWidest = Tile<T>::widest(0, 1);

  [[nodiscard]] bool wants(Gathered what) const { return (gauges_.gathered & what) != 0; }

  /// On a copy, whose numbers the compiler keeps in registers.
  template <class Take>
  HWY_INLINE void gather(Take take) {
    Tally<V> tally = tally_;
    for (int x = 0, count = count_; x < count; x += V::kLanes) {
      take(tally, x);
    }
    tally_ = tally;
  }

  void find_cells(int span_y) {
    if (std::exchange(span_y_, span_y) == span_y) {
      return;
    }
    const Table<T>& table = tile_.tables[0].x;
    for (int x = 0; x < count_;) {
      const Stretch& stretch = table.stretches[table.stretch_of[tile_.column_begin + x]];
      T low = 0;
      T high = 0;
      gauges_.corners.find(stretch.span, span_y, low, high);
      // What runs past a stretch's end is written again by the next.
      const int end = std::min(stretch.end - tile_.column_begin, count_);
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
    const RowMark<T> mark = gauges_.rows[row];
    const T* widths = gauges_.widths + tile_.column_begin;
    const T* weights = gauges_.weights + tile_.column_begin;
    const bool slopes = wants(kSlopes);
    const V noise(gauges_.noise);
    gather([&](Tally<V>& tally, int x) HWY_ATTR TAUT_INLINED {
      SurfaceJet<V, 2, Dim> germ;
      for (int term = 0; term < term_count(2); ++term) {
        const T* from = lines_ + term * kPitch + Dim * x;
        if constexpr (Dim == 1) {
          germ.of[0].d[term] = V::load(from);
        } else {
          hn::LoadInterleaved3(typename V::Tag(), from, germ.of[0].d[term].lanes, germ.of[1].d[term].lanes,
                               germ.of[2].d[term].lanes);
        }
      }
      const Footprint<V> at{V::load(widths + x),
                            V(mark.width),
                            V(mark.per_x),
                            V(mark.per_y),
                            V::load(weights + x) * V(mark.weight),
                            noise};
      tally.take_shape(germ, at);
      if (Dim == 1 && slopes) {
        tally.take_slopes(germ.of[0], at);
      }
    });
  }

  const Tile<T>& tile_;
  const Gauges<T>& gauges_;
  SampleRun<T> run_;
  int count_;
  int span_y_ = -1;
  Tally<V> tally_;
  /// A line for each term of the jet.
  alignas(64) T lines_[term_count(2) * std::max(Tile<T>::widest(2, 1), 3 * Tile<T>::widest(2, 3))];
  alignas(64) T low_[kWidest + V::kLanes] = {};  ///< The range of each sample's cell.
  alignas(64) T high_[kWidest + V::kLanes] = {};
};
