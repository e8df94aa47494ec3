// A SIMD vector that reads like a number. Include it inside a Highway target's namespace.

namespace hn = hwy::HWY_NAMESPACE;

template <class T>
struct Pack {
  using Tag = hn::ScalableTag<T>;
  static constexpr int kLanes = hn::MaxLanes(Tag());

  hn::Vec<Tag> lanes;

  Pack() = default;
  HWY_INLINE explicit Pack(hn::Vec<Tag> vector) : lanes(vector) {}
  template <class Number>
  requires std::is_arithmetic_v<Number> HWY_INLINE explicit Pack(Number number)
      : lanes(hn::Set(Tag(), static_cast<T>(number))) {}

  static HWY_INLINE Pack load(const T* from) { return Pack(hn::LoadU(Tag(), from)); }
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
HWY_INLINE Pack<T> reciprocal(Pack<T> a) {
  return Pack<T>(1) / a;
}

template <class T>
HWY_INLINE Pack<T> inverse_root(Pack<T> a) {
  return reciprocal(Pack<T>(hn::Sqrt(a.lanes)));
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

/// Clamps, but lets NaN through.
template <class T>
HWY_INLINE Pack<T> confine(Pack<T> a, Pack<T> low, Pack<T> high) {
  return lesser(high, greater(low, a));
}
