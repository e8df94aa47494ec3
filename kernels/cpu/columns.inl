// The columns of one tile. Include it inside a Highway target's namespace.

/// Into the second-level cache. Columns in no order may ask for far more than they will read, so there is a
/// limit.
template <class T>
HWY_INLINE void prefetch_between(const T* begin, const T* end) {
  constexpr std::ptrdiff_t kMost = 4096 / sizeof(T);
  for (std::ptrdiff_t k = 0; k < std::min(end - begin, kMost); k += Tile<T>::kLine) {
    __builtin_prefetch(begin + k, 0, 2);
  }
}

/// Spreads numbers that are kept once a stretch over a vector of samples. The samples lie in at most as many
/// stretches as the vector has lanes, so one load and one permutation do it, with no gather.
template <class T>
class Spread {
 public:
  using Index = typename Table<T>::Index;

  HWY_INLINE Spread(const Index* stretch_of, Index first_stretch)
      : offset_(*stretch_of - first_stretch),
        lanes_(hn::IndicesFromVec(
            Tag(), hn::Sub(hn::LoadU(IndexTag(), stretch_of), hn::Set(IndexTag(), *stretch_of)))) {}

  HWY_INLINE Pack<T> operator()(const T* by_stretch) const {
    return Pack<T>(hn::TableLookupLanes(hn::LoadU(Tag(), by_stretch + offset_), lanes_));
  }

 private:
  using Tag = typename Pack<T>::Tag;
  using IndexTag = hn::RebindToSigned<Tag>;

  std::ptrdiff_t offset_;
  decltype(hn::IndicesFromVec(Tag(), hn::Zero(IndexTag()))) lanes_;
};

/// A tile's share of the x table, and the layout of the two kinds of scratch array that go with it: a line
/// has a number for each column, and a plane has one for each stretch. Loops work on a copy, which the
/// compiler knows that their stores cannot change.
template <class T>
struct Columns {
  static constexpr int kLine = Tile<T>::kLine;

  Columns(const Tile<T>& tile, const Table<T>& table)
      // A row's ends move by up to a cache line, to meet the lines of the output.
      : count(round_up(tile.column_end - tile.column_begin + kLine, Pack<T>::kLanes)),
        stretch_of(&table.stretch_of[tile.column_begin]),
        first_stretch(*stretch_of),
        stretches(&table.stretches[first_stretch], stretch_of[count - 1] - first_stretch + 1),
        record(table.record),
        numbers(table.at(0, tile.column_begin)),
        number_step(table.number_step),
        // An odd number of cache lines, so that neighbouring lines do not fight over the same cache sets.
        line_pitch(round_up(count + Pack<T>::kLanes, 2 * kLine) + kLine),
        plane_pitch(round_up(static_cast<int>(stretches.size()) + Pack<T>::kLanes, kLine)) {}

  [[nodiscard]] HWY_INLINE Spread<T> spread(std::ptrdiff_t x) const {
    return {stretch_of + x, first_stretch};
  }

  /// One number of the table's records, from column x on.
  [[nodiscard]] HWY_INLINE Pack<T> tabulated(int number, std::ptrdiff_t x) const {
    return Pack<T>::load(numbers + number * number_step + x);
  }

  /// Copies a stencil's entries, `step` apart, to a plane each, with the anchor taken from the other values.
  HWY_INLINE void stage(const T* line, std::size_t step, Stencil stencil, int order, int stride,
                        T* to) const {
    const T anchor = line[stencil.anchor * step];
    to[0] = anchor;
    for (int k = 1; k < order; ++k) {
      const T entry = line[stencil.entry(k, stride) * step];
      to[k * plane_pitch] = Stencil::slot(k, stride) == 0 ? entry - anchor : entry;
    }
  }

  int count;
  const typename Table<T>::Index* stretch_of;
  typename Table<T>::Index first_stretch;
  std::span<const Stretch> stretches;
  Record record;
  const T* numbers;
  std::ptrdiff_t number_step;
  std::ptrdiff_t line_pitch;
  std::ptrdiff_t plane_pitch;
};
