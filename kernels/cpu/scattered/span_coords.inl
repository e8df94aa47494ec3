// Locates scattered points. Include it inside a Highway target's namespace.

/// Points are located this many at a time, which keeps chains of dependent work short, and gives their
/// patches time to reach the cache.
constexpr int kBatchSize = 64;

/// Where a batch lies along one axis: as `locate` has it, but with a t of NaN unless it is below 1.
template <class T>
class SpanCoords {
 public:
  /// Of the points from number k on.
  template <int N>
  [[nodiscard]] HWY_INLINE LocalParameter<Pack<T>, N> at(int k) const {
    using V = Pack<T>;
    return local_parameter<N>(V::load(t + k), V::load(u + k), N > 0 ? reciprocal(V::load(width + k)) : V(0));
  }

  /// A short batch repeats its last point.
  HWY_NOINLINE void find(const KnotsView knots, const PositionList positions, bool are_offsets, int count) {
    const double origin = are_offsets ? 0 : knots.origin;
    if (positions.stride == 1 && count == kBatchSize) {
      if (positions.single) {
        find_packed(knots, origin, static_cast<const float*>(positions.first));
      } else {
        find_packed(knots, origin, static_cast<const double*>(positions.first));
      }
      return;
    }
    double packed[kBatchSize];
    const auto gather = [&](const auto* first) HWY_ATTR {
      for (int k = 0; k < count; ++k) {
        packed[k] = first[k * positions.stride];
      }
    };
    if (positions.single) {
      gather(static_cast<const float*>(positions.first));
    } else {
      gather(static_cast<const double*>(positions.first));
    }
    std::fill(packed + count, packed + kBatchSize, packed[count - 1]);
    find_packed(knots, origin, packed);
  }

  alignas(64) int span[kBatchSize] = {};
  alignas(64) T t[kBatchSize] = {};
  alignas(64) T u[kBatchSize] = {};
  alignas(64) T width[kBatchSize] = {};

 private:
  using D = Pack<double>;
  template <class Number>
  using AsMany = hn::Rebind<Number, D::Tag>;

  static HWY_INLINE D load(const double* from) { return D::load(from); }
  static HWY_INLINE D load(const float* from) {
    return D(hn::PromoteTo(D::Tag(), hn::LoadU(AsMany<float>(), from)));
  }
  static HWY_INLINE void store(D numbers, double* to) { numbers.store(to); }
  template <class Number>
  static HWY_INLINE void store(D numbers, Number* to) {
    hn::StoreU(hn::DemoteTo(AsMany<Number>(), numbers.lanes), AsMany<Number>(), to);
  }

  template <class Position>
  HWY_INLINE void find_packed(const KnotsView& knots, double origin, const Position* positions) {
    if constexpr (sizeof(T) == sizeof(float) && sizeof(Position) == sizeof(float)) {
      const bool power_of_two = std::bit_cast<std::uint64_t>(knots.mean_width) << 12U == 0;
      if (knots.unevenness == 0 && power_of_two && origin == 0 && knots.spans < 1 << 23 &&
          std::isnormal(static_cast<float>(knots.spans_per_unit))) {
        find_exactly_in_floats(knots, positions);
        return;
      }
    }
    // A sample in f32 does not feel a billionth of a span.
    if (knots.unevenness <= (sizeof(T) == sizeof(float) ? 1e-9 : 0)) {
      find_in_doubles<true>(knots, origin, positions);
    } else {
      find_in_doubles<false>(knots, origin, positions);
    }
  }

  /// On the axis 0, 1, 2, ... and its like, nothing rounds, so floats give the very numbers that doubles
  /// would.
  HWY_INLINE void find_exactly_in_floats(const KnotsView& knots, const float* positions) {
    using F = Pack<float>;
    for (int k = 0; k < kBatchSize; k += F::kLanes) {
      const F spans = F::load(positions + k) * F(knots.spans_per_unit);
      const F floor(hn::Floor(spans.lanes));
      const F nearest = lesser(greater(floor, F(0)), F(knots.spans - 1));
      const F past = spans - floor;
      const F share =
          select(hn::Eq(nearest.lanes, floor.lanes),
                 select(exceeds(past, F(knots.tolerance * knots.spans_per_unit)), past, F(0)), F(NAN));
      hn::StoreU(hn::ConvertTo(F::IndexTag(), nearest.lanes), F::IndexTag(), span + k);
      share.store(t + k);
      (F(1) - share).store(u + k);
      F(knots.mean_width).store(width + k);
    }
  }

  template <bool Even, class Position>
  HWY_INLINE void find_in_doubles(const KnotsView& knots, double origin, const Position* positions) {
    const D tolerance(knots.tolerance);
    for (int k = 0; k < kBatchSize; k += D::kLanes) {
      const D offset = load(positions + k) - D(origin);
      const D nudged = offset + tolerance;
      const D floor(hn::Floor((nudged * D(knots.spans_per_unit)).lanes));
      const D guess = lesser(greater(floor, D(0)), D(knots.spans - 1));
      store(guess, span + k);
      // A fused product would not be the knot itself.
      D ends[2] = {multiply_add(guess, D(knots.mean_width), D(0)),
                   multiply_add(guess + D(1), D(knots.mean_width), D(0))};
      const auto holds = [&]() HWY_ATTR TAUT_INLINED {
        return hn::And(hn::Ge(nudged.lanes, ends[0].lanes), hn::Lt(nudged.lanes, ends[1].lanes));
      };
      if constexpr (!Even) {
        fetch_ends(knots, k, ends);
        if (HWY_UNLIKELY(!hn::AllTrue(D::Tag(), holds()))) {
          for (int lane = k; lane < k + D::kLanes; ++lane) {
            span[lane] = locate(knots, positions[lane] - origin, true).span;
          }
          fetch_ends(knots, k, ends);
        }
      }
      const D past = offset - ends[0];
      const D share =
          select(holds(), select(exceeds(past, tolerance), past / (ends[1] - ends[0]), D(0)), D(NAN));
      store(share, t + k);
      store(D(1) - share, u + k);
      store(ends[1] - ends[0], width + k);
    }
  }

  HWY_INLINE void fetch_ends(const KnotsView& knots, int k, D* ends) const {
    const double* from[D::kLanes];
    for (int lane = 0; lane < D::kLanes; ++lane) {
      from[lane] = knots.offsets + span[k + lane];
    }
    fetch_lanes(from, {2}, ends);
  }
};
