// Locates scattered points. Include it inside a Highway target's namespace.

/// Points are located this many at a time, which keeps chains of dependent work short, and gives their
/// patches time to reach the cache.
constexpr int kBatchSize = 64;

/// Where a batch lies along one axis: as `locate` has it, but with a t of NaN unless it is below 1.
template <class T>
struct SpanCoords {
  int span[kBatchSize] = {};
  T t[kBatchSize] = {};
  T u[kBatchSize] = {};
  T width[kBatchSize] = {};

  /// Of the points from number k on.
  template <int N>
  [[nodiscard]] HWY_INLINE LocalParameter<Pack<T>, N> at(int k) const {
    using V = Pack<T>;
    return local_parameter<N>(V::load(t + k), V::load(u + k), N > 0 ? reciprocal(V::load(width + k)) : V(0));
  }

  /// A short batch repeats its last point.
  HWY_NOINLINE void find(const PointSet& points, const KnotsView knots, const double* positions, int count) {
    using D = Pack<double>;
    const std::size_t stride = points.stride;
    double given[kBatchSize];
    for (int k = 0; k < count; ++k) {
      given[k] = positions[k * stride];
    }
    std::fill(given + count, given + kBatchSize, given[count - 1]);

    const D origin(points.offsets ? 0 : knots.origin);
    const D tolerance(knots.tolerance);
    double guesses[kBatchSize];
    for (int k = 0; k < kBatchSize; k += D::kLanes) {
      const D guess = (D::load(given + k) - origin + tolerance) * D(knots.spans_per_unit);
      lesser(greater(guess, D(0)), D(knots.spans - 1)).store(guesses + k);
    }
    std::copy_n(guesses, kBatchSize, span);

    double shares[kBatchSize];
    double widths[kBatchSize];
    for (int k = 0; k < kBatchSize; k += D::kLanes) {
      const D offset = D::load(given + k) - origin;
      const D nudged = offset + tolerance;
      D ends[2];
      const auto try_spans = [&]() HWY_ATTR TAUT_INLINED {
        const double* from[D::kLanes];
        for (int lane = 0; lane < D::kLanes; ++lane) {
          from[lane] = knots.offsets + span[k + lane];
        }
        fetch_lanes(from, {2}, ends);
        return hn::And(hn::Ge(nudged.lanes, ends[0].lanes), hn::Lt(nudged.lanes, ends[1].lanes));
      };
      auto inside = try_spans();
      if (HWY_UNLIKELY(!hn::AllTrue(D::Tag(), inside))) {
        for (int lane = k; lane < k + D::kLanes; ++lane) {
          span[lane] = locate(knots, given[lane] - hn::GetLane(origin.lanes), true).span;
        }
        inside = try_spans();
      }
      const D past = offset - ends[0];
      const auto share =
          hn::IfThenZeroElse(hn::Le(past.lanes, tolerance.lanes), (past / (ends[1] - ends[0])).lanes);
      D(hn::IfThenElse(inside, share, D(NAN).lanes)).store(shares + k);
      (ends[1] - ends[0]).store(widths + k);
    }
    for (int k = 0; k < kBatchSize; ++k) {
      t[k] = static_cast<T>(shares[k]);
      u[k] = static_cast<T>(1 - shares[k]);
      width[k] = static_cast<T>(widths[k]);
    }
  }
};
