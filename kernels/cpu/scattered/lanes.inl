// Fills each lane of a vector from an address of its own. Include it inside a Highway target's namespace.

/// The numbers in a block of 16 bytes, within which a shuffle is cheap on every processor.
template <class T>
constexpr int kBlockLanes = 16 / sizeof(T);

#if HWY_TARGET != HWY_SCALAR
/// A block from every `kBlockLanes`th address, side by side.
template <class Tag, class T>
HWY_INLINE hn::Vec<Tag> load_blocks(Tag tag, const T* const* from, std::ptrdiff_t offset) {
  if constexpr (constexpr int kLanes = hn::MaxLanes(Tag()); kLanes <= kBlockLanes<T>) {
    return hn::LoadU(tag, *from + offset);
  } else {
    const hn::Half<Tag> half;
    return hn::Combine(tag, load_blocks(half, from + kLanes / 2, offset), load_blocks(half, from, offset));
  }
}

/// A block from each address, as a vector for each of its numbers. It costs a fraction of what gathers would.
template <class T>
HWY_INLINE void transpose_blocks(const T* const* from, std::ptrdiff_t offset, Pack<T>* to) {
  using V = Pack<T>;
  const typename V::Tag tag;
  const auto blocks = [&](int k) HWY_ATTR TAUT_INLINED { return V(load_blocks(tag, from + k, offset)); };
  const auto zip = [&](V a, V b, V* pair) HWY_ATTR TAUT_INLINED {
    pair[0] = V(hn::InterleaveLower(tag, a.lanes, b.lanes));
    pair[1] = V(hn::InterleaveUpper(tag, a.lanes, b.lanes));
  };
  if constexpr (kBlockLanes<T> == 2) {
    zip(blocks(0), blocks(1), to);
  } else {
    V even[2];
    V odd[2];
    zip(blocks(0), blocks(2), even);
    zip(blocks(1), blocks(3), odd);
    zip(even[0], odd[0], to);
    zip(even[1], odd[1], to + 2);
  }
}
#endif

/// Lines of numbers.
struct StridedLines {
  int count = 0;
  int lines = 1;
  std::ptrdiff_t step = 0;  ///< From one line to the next.
};

/// A vector for each number of an extent, which each lane takes from its own address, `offset` further on.
template <class T>
HWY_INLINE void fetch_lanes(const T* const* addresses, StridedLines extent, Pack<T>* to,
                            std::ptrdiff_t offset = 0) {
  const T* from[Pack<T>::kLanes];  // The compiler knows that the stores cannot change a copy.
  HWY_UNROLL(16)
  for (int k = 0; k < Pack<T>::kLanes; ++k) {
    from[k] = addresses[k];
  }
  const auto [count, lines, step] = extent;
  for (std::ptrdiff_t line = 0; line < lines; ++line, to += count) {
    int n = 0;
#if HWY_TARGET != HWY_SCALAR
    for (; count >= kBlockLanes<T> && n < count; n += kBlockLanes<T>) {
      n = std::min(n, count - kBlockLanes<T>);  // The last block overlaps the one before.
      transpose_blocks(from, offset + line * step + n, to + n);
    }
#endif
    for (; n < count; ++n) {
      T numbers[Pack<T>::kLanes];
      for (int k = 0; k < Pack<T>::kLanes; ++k) {
        numbers[k] = from[k][offset + line * step + n];
      }
      to[n] = Pack<T>::load(numbers);
    }
  }
}
