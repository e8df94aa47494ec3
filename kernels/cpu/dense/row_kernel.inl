// The innermost loops of the dense kernel. Include it inside a Highway target's namespace.

/// Heights and Coons forms are seldom rational, and their loops are too short to carry the test.
constexpr bool may_be_rational(int dimension, int order, bool coons) {
  return order == 0 || (dimension == 3 && !coons);
}

/// A normal is a long chain of dependent steps, and a processor that waits on it runs out of room for other
/// work. So it is scaled a vector after its area is found, and written a vector after that.
template <class T>
class TrailingNormals {
 public:
  HWY_INLINE explicit TrailingNormals(Destination<T> to) : to_(to) {}

  /// Before the samples from `x` on.
  HWY_INLINE void advance(std::ptrdiff_t x) {
    if (x >= 2 * V::kLanes) {
      write(normal_, to_, x - 2 * V::kLanes);
    }
    normal_ = normalised(area_);
  }

  HWY_INLINE void take(const Vector<Pack<T>>& area) { area_ = area; }

  HWY_INLINE void finish(std::ptrdiff_t end) {
    for (std::ptrdiff_t x = end; x < end + 2 * V::kLanes; x += V::kLanes) {
      advance(x);
    }
  }

 private:
  using V = Pack<T>;

  Destination<T> to_;
  Vector<V> area_{V(0), V(0), V(1)};
  Vector<V> normal_ = area_;
};

/// The innermost loop: `count` samples of the caches' current row, from column `first` of the tile on,
/// rounded up to whole vectors. Unless it is marked hot, GCC takes a blend's branch for cold, and compiles it
/// for size.
template <class T, int N, int Dim, int Order, bool Coons>
[[gnu::hot]] void sample_row(const Tile<T>& tile, const RowCache<T>& base_cache,
                             const RowCache<T>& overlay_cache, int first, int count,
                             const Destinations<T>& destinations, FieldSet wanted) {
  using V = Pack<T>;
  // Copies, which the compiler knows that the stores cannot change.
  const FormView<T>& form = tile.form;
  const bool rational = may_be_rational(Dim, Order, Coons) && form.rational;
  const bool blended = Order == 0 && form.is_blend();
  const T origin[3] = {form.origin[0], form.origin[1], form.origin[2]};
  const V low(tile.request.low);
  const V high(tile.request.high);
  const auto base = base_cache.template row<N, Dim, Order, Coons>(first);
  const auto overlay = overlay_cache.template row<N, Dim, Order, false>(first);
  const Destinations<T> to = destinations;
  const bool trails = N == 1 && (wanted & kNormalFields) != 0;
  TrailingNormals<T> normals(to[kNormal]);

  std::ptrdiff_t x = 0;
  for (; x < count; x += V::kLanes) {
    if (trails) {
      normals.advance(x);
    }
    const auto surface = assemble<Dim, V, N>(
        rational, blended, origin, [&](int c) HWY_ATTR TAUT_INLINED { return base(c, x); },
        [&](int c) HWY_ATTR TAUT_INLINED { return overlay(c, x); });
    const auto put = [&](int field, const auto& value) HWY_ATTR TAUT_INLINED { write(value, to[field], x); };
    if constexpr (N == 0 && Dim == 1 && Coons) {
      put(kValue, surface.of[0].d[kValue]);  // Only tensor forms are ever bounded.
    } else {
      put_derivatives(surface, wanted, low, high, put);
    }
    if constexpr (N != 1) {
      put_geometry(surface, wanted, put);
    } else if (trails) {
      normals.take(surface.area());
    }
  }
  if (trails) {
    normals.finish(x);
  }
}

template <class T>
using RowKernel = decltype(&sample_row<T, 0, 1, 0, false>);

template <class T>
RowKernel<T> choose_row_kernel(const Tile<T>& tile) {
  const FormView<T>& form = tile.form;
  return choose_jet(tile.request.order, form.dimension, [&](auto n, auto dim) -> RowKernel<T> {
    const bool rare = form.rational && !may_be_rational(dim, kCompactOrder, form.base.is_coons());
    if (rare || form.is_blend() || form.base.y.order > kCompactOrder) {
      return sample_row<T, n, dim, 0, false>;
    }
    if (!form.base.is_coons()) {
      return sample_row<T, n, dim, kCompactOrder, false>;
    }
    // With derivatives, a loop over four rows and four residuals gains little by being unrolled.
    constexpr bool kUnrolled = decltype(n)::value == 0;
    return form.base.y.order == 2 ? sample_row<T, n, dim, 2, true> : sample_row < T, n, dim,
           kUnrolled ? kCompactOrder : 0, kUnrolled > ;
  });
}
