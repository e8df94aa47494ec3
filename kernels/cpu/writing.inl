// From vectors of samples to memory. Include it inside a Highway target's namespace.

/// Where one field of a row of samples goes.
template <class T>
struct Destination {
  static constexpr std::ptrdiff_t kStream = -1;

  T* first = nullptr;
  /// Numbers from there to those that the cache should fetch meanwhile, or `kStream` to write past it.
  std::ptrdiff_t ahead = 0;
};

template <class T>
using Destinations = std::array<Destination<T>, kFieldCount>;

template <class T>
HWY_INLINE void write(Pack<T> value, Destination<T> to, std::ptrdiff_t x) {
  if (to.ahead == Destination<T>::kStream) {
    value.stream(to.first + x);
  } else {
    prefetch_line(to.first + x + to.ahead);
    value.store(to.first + x);
  }
}

/// Modulo any number of lanes up to 32.
constexpr int kInverseOfThree = 11;

/// How many samples of this many numbers come before one that starts a cache line.
template <class T>
int samples_before_line(const T* address, int components) {
  const auto numbers_short = (0 - reinterpret_cast<std::uintptr_t>(address)) / sizeof(T);
  return static_cast<int>(numbers_short * (components == 3 ? kInverseOfThree : 1) % kCacheLine<T>);
}

/// Interleaves x, y and z. Three has no factor in common with the number of lanes, so all of one coordinate's
/// numbers end in different lanes: one permutation of each, and two selections for each result, do it.
template <class T>
HWY_INLINE void write(const Vector<Pack<T>>& value, Destination<T> to, std::ptrdiff_t x) {
  using V = Pack<T>;
  using Index = hn::TFromD<typename V::IndexTag>;
  struct Pattern {
    Index sample[3][V::kLanes];  ///< For each coordinate, the sample that goes to each lane.
    Index remainder[V::kLanes];
  };
  static constexpr Pattern kPattern = [] {
    Pattern pattern{};
    for (int lane = 0; lane < V::kLanes; ++lane) {
      pattern.remainder[lane] = lane % 3;
      for (int c = 0; c < 3; ++c) {
        pattern.sample[c][lane] = (lane + 2 * V::kLanes - c) * kInverseOfThree % V::kLanes;
      }
    }
    return pattern;
  }();
  const auto permuted = [](V coordinate, int c) HWY_ATTR TAUT_INLINED {
    return hn::TableLookupLanes(coordinate.lanes, hn::SetTableIndices(typename V::Tag(), kPattern.sample[c]));
  };
  const V moved[3] = {V(permuted(value.x, 0)), V(permuted(value.y, 1)), V(permuted(value.z, 2))};
  HWY_UNROLL(3)
  for (int part = 0; part < 3; ++part) {
    const auto holds = [part](int c) HWY_ATTR TAUT_INLINED {
      const typename V::IndexTag tag;  // The compiler folds a comparison of integers, and not one of floats.
      return hn::RebindMask(typename V::Tag(), hn::Eq(hn::LoadU(tag, kPattern.remainder),
                                                      hn::Set(tag, (c + 2 * part * V::kLanes) % 3)));
    };
    write(
        V(hn::IfThenElse(holds(0), moved[0].lanes, hn::IfThenElse(holds(1), moved[1].lanes, moved[2].lanes))),
        to, 3 * x + part * V::kLanes);
  }
}
