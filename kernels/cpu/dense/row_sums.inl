// The second step of a dense kernel: from the contracted rows A_l to samples. Include it inside a Highway
// target's namespace.

/// Σ A_l Y_l, in which A_0 weighs 1 or nothing.
template <class V, class Row, class Weight>
HWY_INLINE V weigh_rows(int order, bool anchored, Row row, Weight weight) {
  V sum = anchored ? multiply_add(row(1), weight(1), row(0)) : row(1) * weight(1);
  for (int l = 2; l < order; ++l) {
    sum = multiply_add(row(l), weight(l), sum);
  }
  return sum;
}

/// The rows A_l of one patch row, over one cache line of columns.
template <class T>
struct Strip {
  using V = Pack<T>;
  static constexpr int kVectors = kCacheLine<T> / V::kLanes;

  V rows[kVectors][kCompactOrder];

  /// The samples that have these weights along y.
  HWY_INLINE std::array<V, kVectors> operator()(const T* weights) const {
    std::array<V, kVectors> line;
    HWY_UNROLL(2)
    for (int v = 0; v < kVectors; ++v) {
      line[v] = weigh_rows<V>(
          kCompactOrder, true, [&](int l) HWY_ATTR TAUT_INLINED { return rows[v][l]; },
          [&](int l) HWY_ATTR TAUT_INLINED { return V(weights[l]); });
    }
    return line;
  }
};

/// The rows of the output under one strip.
template <class T>
struct StripRows {
  T* first;
  std::ptrdiff_t pitch;
  const T* weights;  ///< Along y, of the first.
  std::ptrdiff_t weights_step;
  int count;
};

/// Clamps and writes a strip's first `columns`. To be streamed, a whole strip must start on a cache line.
template <class T>
HWY_INLINE void write_strip(const Strip<T>& strip, StripRows<T> rows, int columns, bool streams, Pack<T> low,
                            Pack<T> high) {
  using V = Pack<T>;
  const auto write_rows = [&](auto store) HWY_ATTR TAUT_INLINED {
    for (int k = 0; k < rows.count; ++k) {
      const auto heights = strip(rows.weights + k * rows.weights_step);
      HWY_UNROLL(2)
      for (int v = 0; v < Strip<T>::kVectors; ++v) {
        store(clamp_or_nan(heights[v], low, high), rows.first + k * rows.pitch, v * V::kLanes);
      }
    }
  };
  if (HWY_UNLIKELY(columns < kCacheLine<T>)) {
    write_rows([columns](V value, T* row, int at) HWY_ATTR TAUT_INLINED {
      if (at < columns) {
        T lanes[V::kLanes];
        value.store(lanes);
        hn::SafeCopyN(std::min(columns - at, V::kLanes), typename V::Tag(), lanes, row + at);
      }
    });
  } else if (streams) {
    write_rows([](V value, T* row, int at) HWY_ATTR TAUT_INLINED { value.stream(row + at); });
  } else {
    write_rows([](V value, T* row, int at) HWY_ATTR TAUT_INLINED { value.store(row + at); });
  }
}
