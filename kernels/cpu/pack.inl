// A SIMD vector that reads like a number. Include it inside a Highway target's namespace.

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
struct Pack {
  using Tag = hn::ScalableTag<T>;
  using IndexTag = hn::RebindToSigned<Tag>;
  using Indices = hn::Vec<IndexTag>;
  static constexpr int kLanes = hn::MaxLanes(Tag());

  hn::Vec<Tag> lanes;

  Pack() = default;
  HWY_INLINE explicit Pack(hn::Vec<Tag> vector) : lanes(vector) {}
  template <class Number>
  requires std::is_arithmetic_v<Number> HWY_INLINE explicit Pack(Number number)
      : lanes(hn::Set(Tag(), static_cast<T>(number))) {}

  static HWY_INLINE Pack load(const T* from) { return Pack(hn::LoadU(Tag(), from)); }
  static HWY_INLINE bool are_consecutive(Indices at) {
    return hn::AllTrue(IndexTag(),
                       hn::Eq(at, hn::Add(hn::Set(IndexTag(), hn::GetLane(at)), hn::Iota(IndexTag(), 0))));
  }
  /// Most are of consecutive numbers, and a true gather takes many processors longer than it does to ask.
  static HWY_INLINE Pack gather(const T* from, Indices at) {
    return are_consecutive(at) ? load(from + hn::GetLane(at)) : Pack(hn::GatherIndex(Tag(), from, at));
  }
  HWY_INLINE void store(T* to) const { hn::StoreU(lanes, Tag(), to); }
  /// Past the caches, without first reading the line. `to` must be aligned.
  HWY_INLINE void stream(T* to) const { hn::Stream(lanes, Tag(), to); }
};

template <class T>
HWY_INLINE Pack<T> operator+(Pack<T> a, Pack<T> b) {
  return Pack<T>(hn::Add(a.lanes, b.lanes));
}

template <class T>
HWY_INLINE Pack<T> operator-(Pack<T> a, Pack<T> b) {
  return Pack<T>(hn::Sub(a.lanes, b.lanes));
}

template <class T>
HWY_INLINE Pack<T> operator-(Pack<T> a) {
  return Pack<T>(hn::Neg(a.lanes));
}

template <class T>
HWY_INLINE Pack<T> operator*(Pack<T> a, Pack<T> b) {
  return Pack<T>(hn::Mul(a.lanes, b.lanes));
}

template <class T>
HWY_INLINE Pack<T> operator/(Pack<T> a, Pack<T> b) {
  return Pack<T>(hn::Div(a.lanes, b.lanes));
}

template <class T>
HWY_INLINE Pack<T> read(const Pack<T>* address) {
  return *address;
}

/// a b + c. Where two loops must round alike, this leaves the compiler no choice of what to fuse.
template <class T>
HWY_INLINE Pack<T> multiply_add(Pack<T> a, Pack<T> b, Pack<T> c) {
  return Pack<T>(hn::MulAdd(a.lanes, b.lanes, c.lanes));
}

template <class T>
HWY_INLINE Pack<T> reciprocal(Pack<T> a) {
  return Pack<T>(1) / a;
}

template <class T>
HWY_INLINE Pack<T> root(Pack<T> a) {
  return Pack<T>(hn::Sqrt(a.lanes));
}

template <class T>
HWY_INLINE Pack<T> inverse_root(Pack<T> a) {
  if constexpr (HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3 && sizeof(T) == sizeof(float)) {
    // The divider takes 30 cycles over 512 bits. The estimate has 14 bits, and is exact for 1; one step of
    // Newton's method gives the rest.
    const Pack<T> guess(hn::ApproximateReciprocalSqrt(a.lanes));
    return guess + Pack<T>(0.5) * guess * (Pack<T>(1) - a * guess * guess);
  } else {
    return reciprocal(root(a));
  }
}

/// a < b ? a : b, which gives b if either is NaN. On x86 that is exactly the minimum instruction.
template <class T>
HWY_INLINE Pack<T> lesser(Pack<T> a, Pack<T> b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_SSSE3
  return Pack<T>(hn::Min(a.lanes, b.lanes));
#else
  return Pack<T>(hn::IfThenElse(hn::Lt(a.lanes, b.lanes), a.lanes, b.lanes));
#endif
}

template <class T>
HWY_INLINE Pack<T> greater(Pack<T> a, Pack<T> b) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_SSSE3
  return Pack<T>(hn::Max(a.lanes, b.lanes));
#else
  return Pack<T>(hn::IfThenElse(hn::Gt(a.lanes, b.lanes), a.lanes, b.lanes));
#endif
}

template <class T>
HWY_INLINE Pack<T> magnitude(Pack<T> a) {
  return Pack<T>(hn::Abs(a.lanes));
}

/// Zero where `sign` is negative or NaN.
template <class T>
HWY_INLINE Pack<T> unless_negative(Pack<T> sign, Pack<T> number) {
  return Pack<T>(hn::IfThenElseZero(hn::Ge(sign.lanes, Pack<T>(0).lanes), number.lanes));
}

/// Clamps, but lets NaN through.
template <class T>
HWY_INLINE Pack<T> clamp_or_nan(Pack<T> a, Pack<T> low, Pack<T> high) {
  return lesser(high, greater(low, a));
}

template <class T>
HWY_INLINE auto exceeds(Pack<T> a, Pack<T> b) {
  return hn::Gt(a.lanes, b.lanes);
}

template <class Mask, class T>
HWY_INLINE Pack<T> select(Mask mask, Pack<T> chosen, Pack<T> otherwise) {
  return Pack<T>(hn::IfThenElse(mask, chosen.lanes, otherwise.lanes));
}

HWY_INLINE bool any_of(hn::Mask<Pack<float>::Tag> mask) { return !hn::AllFalse(Pack<float>::Tag(), mask); }
HWY_INLINE bool any_of(hn::Mask<Pack<double>::Tag> mask) { return !hn::AllFalse(Pack<double>::Tag(), mask); }

/// A bit for each lane.
template <class T, class Mask>
HWY_INLINE unsigned lane_bits(Mask mask) {
  std::uint8_t bits[8] = {};
  hn::StoreMaskBits(typename Pack<T>::Tag(), mask, bits);
  return bits[0] | bits[1] << 8U;
}

/// For a small count. Only some instruction sets multiply 64-bit lanes.
template <class Indices>
HWY_INLINE Indices times(Indices indices, int count) {
  Indices product = hn::Sub(indices, indices);
  for (; count > 0; count /= 2, indices = hn::Add(indices, indices)) {
    product = count % 2 != 0 ? hn::Add(product, indices) : product;
  }
  return product;
}
