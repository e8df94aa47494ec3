// The columns of one tile. Include it inside a Highway target's namespace.

/// Columns in no order may ask for far more than they will read, so there is a limit.
template <class T>
HWY_INLINE void prefetch_between(const T* begin, const T* end) {
  constexpr std::ptrdiff_t kMost = 4096 / sizeof(T);
  for (std::ptrdiff_t k = 0; k < std::min(end - begin, kMost); k += kCacheLine<T>) {
    prefetch_line(begin + k);
  }
}

/// Expands numbers that are stored once for each SpanRun to a vector of samples. The samples lie in at most
/// as many runs as the vector has lanes, so one load and one permutation do it, with no gather.
template <class T>
class RunShuffle {
 public:
  using Index = typename BasisTable<T>::Index;
  using Tag = typename Pack<T>::Tag;

#if HWY_TARGET == HWY_AVX2
  // A permutation across the halves of a register takes AMD's processors up to four cycles, so each half is
  // loaded and shuffled alone.
  HWY_INLINE RunShuffle(const Index* run_of, const std::uint8_t* run_bytes, Index first_run)
      : offsets_{run_of[0] - first_run, run_of[Pack<T>::kLanes / 2] - first_run} {
    const auto bytes = hn::LoadU(ByteTag(), run_bytes);
    bytes_ = hn::Sub(bytes, hn::TableLookupBytes(bytes, hn::Zero(ByteTag())));
  }

  HWY_INLINE Pack<T> operator()(const T* by_run) const {
    const hn::Half<Tag> half;
    const auto halves =
        hn::Combine(Tag(), hn::LoadU(half, by_run + offsets_[1]), hn::LoadU(half, by_run + offsets_[0]));
    return Pack<T>(hn::BitCast(Tag(), hn::TableLookupBytes(hn::BitCast(ByteTag(), halves), bytes_)));
  }

 private:
  using ByteTag = hn::Repartition<std::uint8_t, Tag>;

  std::ptrdiff_t offsets_[2];
  hn::Vec<ByteTag> bytes_;
#else
  HWY_INLINE RunShuffle(const Index* run_of, const std::uint8_t* /*run_bytes*/, Index first_run)
      : offset_(*run_of - first_run),
        lanes_(hn::IndicesFromVec(Tag(),
                                  hn::Sub(hn::LoadU(IndexTag(), run_of), hn::Set(IndexTag(), *run_of)))) {}

  HWY_INLINE Pack<T> operator()(const T* by_run) const {
    return Pack<T>(hn::TableLookupLanes(hn::LoadU(Tag(), by_run + offset_), lanes_));
  }

 private:
  using IndexTag = typename Pack<T>::IndexTag;

  std::ptrdiff_t offset_;
  decltype(hn::IndicesFromVec(Tag(), hn::Zero(IndexTag()))) lanes_;
#endif
};

/// A tile's share of the x table, and the layout of the two kinds of scratch array that go with it: a line
/// has a number for each column, and a plane has one for each run. Loops work on a copy, which the
/// compiler knows that their stores cannot change.
template <class T>
struct TileColumns {
  static constexpr int kLine = kCacheLine<T>;

  TileColumns() = default;
  TileColumns(const Tile<T>& tile, const BasisTable<T>& table)
      // A row's ends move by up to a cache line, to meet the lines of the output.
      : count(round_up(tile.columns() + kLine, Pack<T>::kLanes)),
        run_of(&table.run_of[tile.column_begin]),
        run_bytes(&table.run_bytes[tile.column_begin * sizeof(T)]),
        first_run(*run_of),
        runs(&table.runs[first_run], run_of[count - 1] - first_run + 1),
        record(table.record),
        numbers(table.at(0, tile.column_begin)),
        number_step(table.number_step),
        line_pitch(Tile<T>::line_pitch(tile.request.order, tile.form.dimension)),
        plane_pitch(round_up(static_cast<int>(runs.size()) + Pack<T>::kLanes, kLine)) {}

  [[nodiscard]] HWY_INLINE RunShuffle<T> shuffle(std::ptrdiff_t x) const {
    return {run_of + x, run_bytes + x * sizeof(T), first_run};
  }

  /// One number of the table's records, from column x on.
  [[nodiscard]] HWY_INLINE Pack<T> tabulated(int number, std::ptrdiff_t x) const {
    return Pack<T>::load(numbers + number * number_step + x);
  }

  int count;
  const typename BasisTable<T>::Index* run_of;
  const std::uint8_t* run_bytes;
  typename BasisTable<T>::Index first_run;
  std::span<const SpanRun> runs;
  TableRecord record;
  const T* numbers;
  std::ptrdiff_t number_step;
  std::ptrdiff_t line_pitch;
  std::ptrdiff_t plane_pitch;
};

/// A tile's runs as planes of indices, from which a vector of them finds its numbers in a net.
template <class T>
class Stencils {
 public:
  using Indices = typename Pack<T>::Indices;

  explicit Stencils(std::span<const SpanRun> runs) {
    const int count = static_cast<int>(runs.size());
    for (int s = 0; s < count + Pack<T>::kLanes; ++s) {
      const SpanRun& run = runs[std::min(s, count - 1)];
      spans_[s] = run.span;
      anchors_[s] = run.stencil.anchor;
      mirrored_[s] = run.stencil.mirrored ? 1 : 0;
    }
  }

  // Each is of the runs from number s on.
  [[nodiscard]] HWY_INLINE Indices spans(int s) const { return hn::LoadU(Tag(), spans_ + s); }
  [[nodiscard]] HWY_INLINE Pack<T> mirrored(int s) const { return Pack<T>::load(mirrored_ + s); }
  [[nodiscard]] HWY_INLINE Indices entries(int s, int k, int stride) const {
    const auto step = [=](bool mirror) HWY_ATTR {
      return hn::Set(Tag(), Stencil{0, mirror}.entry(k, stride));
    };
    const auto forward = hn::RebindMask(Tag(), hn::Eq(mirrored(s).lanes, Pack<T>(0).lanes));
    return hn::Add(hn::LoadU(Tag(), anchors_ + s), hn::IfThenElse(forward, step(false), step(true)));
  }

 private:
  using Tag = typename Pack<T>::IndexTag;
  static constexpr int kMost = Tile<T>::line_pitch(0, 1);

  typename BasisTable<T>::Index spans_[kMost];
  typename BasisTable<T>::Index anchors_[kMost];
  T mirrored_[kMost];
};

/// From one plane of staged net entries to the next. A constant leaves innermost loops their registers.
template <class T>
constexpr std::ptrdiff_t kStagedPitch = Tile<T>::line_pitch(0, 1);

/// One derivative of `Rows` net rows at the columns from x on, from their staged entries. Two rows at once
/// share the loads of the x table.
template <int Rows, class T>
HWY_INLINE void weigh_entries(const TileColumns<T>& columns, const T* staged, int order, int derivative,
                              std::ptrdiff_t x, Pack<T> (&sum)[Rows]) {
  const RunShuffle<T> shuffle = columns.shuffle(x);
  const auto entry = [&](int r, int k) HWY_ATTR TAUT_INLINED {
    return shuffle(staged + (r * order + k) * kStagedPitch<T>);
  };
  const auto weight = [&](int k) HWY_ATTR TAUT_INLINED {
    return columns.tabulated(columns.record.weight(derivative, k), x);
  };
  for (int r = 0; r < Rows; ++r) {
    sum[r] = entry(r, 1) * weight(1);
  }
  for (int k = 2; k < order; ++k) {
    for (int r = 0; r < Rows; ++r) {
      sum[r] = multiply_add(entry(r, k), weight(k), sum[r]);
    }
  }
  for (int r = 0; r < Rows; ++r) {
    sum[r] = multiply_add(Pack<T>(derivative == 0 ? 1 : 0), entry(r, 0), sum[r]);
  }
}

/// Stores `entry(k)` of a stencil to a plane each, with the anchor taken from the other values.
template <class T, class Entry>
HWY_INLINE void stage_entries(int order, int stride, T* to, std::ptrdiff_t pitch, Entry entry) {
  const Pack<T> anchor = entry(0);
  anchor.store(to);
  for (int k = 1; k < order; ++k) {
    (Stencil::slot(k, stride) == 0 ? entry(k) - anchor : entry(k)).store(to + k * pitch);
  }
}
