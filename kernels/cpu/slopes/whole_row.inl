// The slopes of a row of nodes, a vector of them at a time. Include it inside a Highway target's namespace,
// after slope_limiter.inl.

/// The limiter along one row.
template <class T, bool Holes>
class RowLimiter {
 public:
  using V = Pack<T>;

  HWY_INLINE RowLimiter(const T* const* values, const RowSpans<T>& spans)
      : values_{values[0], values[1], values[2]},
        widths_(spans.widths),
        inverse_widths_(spans.inverse_widths),
        y_{{V(-spans.heights[0]), V(spans.heights[1])}, {V(-1 / spans.heights[0]), V(1 / spans.heights[1])}} {
  }

  /// For the nodes from i on.
  HWY_INLINE NodeSlopes<V> operator()(const NodeSlopes<V>& smooth, std::ptrdiff_t i) const {
    const NeighbourSteps<V> x{{-V::load(widths_ + i - 1), V::load(widths_ + i)},
                              {-V::load(inverse_widths_ + i - 1), V::load(inverse_widths_ + i)}};
    const V middle = V::load(values_[1] + i);
    return limit_slopes<T, Holes>(smooth, x, y_, [&](int across, int up) HWY_ATTR TAUT_INLINED {
      return V::load(values_[1 + up] + i + across) - middle;
    });
  }

 private:
  const T* values_[3];
  const T* widths_;
  const T* inverse_widths_;
  NeighbourSteps<V> y_;
};

template <class T>
HWY_INLINE void store(const NodeSlopes<Pack<T>>& slopes, const std::array<T*, 3>& rows, std::ptrdiff_t i) {
  slopes.dx.store(rows[0] + i);
  slopes.dy.store(rows[1] + i);
  slopes.dxy.store(rows[2] + i);
}

template <class T>
class WholeRowSlopes {
 public:
  /// It makes the whole row's dy at once, since a node's twist needs its neighbours' as they are before the
  /// limiter.
  HWY_INLINE explicit WholeRowSlopes(const WholeRow<T>& row)
      : row_(row), limiter_(&row.values[1], row.spans), smooth_dy_(row.bounded ? row.spare : row.slopes[1]) {
    for (std::ptrdiff_t i = 0; i < row_.count; i += V::kLanes) {
      smooth_slope(
          V::load(row_.values[2] + i), [&](int k) HWY_ATTR TAUT_INLINED { return V(row_.weights_y[k]); },
          [&](int k) HWY_ATTR TAUT_INLINED { return V::load(row_.values[2 + kNeighbourSteps[k]] + i); })
          .store(smooth_dy_ + i);
    }
  }

  /// Finishes the nodes from i on.
  HWY_INLINE void make(std::ptrdiff_t i) const {
    const V dx = along_x(row_.values[2], i);
    const V dxy = along_x(smooth_dy_, i);
    if (row_.bounded) {
      store(limiter_({dx, V::load(smooth_dy_ + i), dxy}, i), row_.slopes, i);
    } else {
      dx.store(row_.slopes[0] + i);
      dxy.store(row_.slopes[2] + i);
    }
  }

 private:
  using V = Pack<T>;

  HWY_INLINE V along_x(const T* numbers, std::ptrdiff_t i) const {
    return smooth_slope(
        V::load(numbers + i), [&](int k) HWY_ATTR TAUT_INLINED { return V::load(row_.weights_x[k] + i); },
        [&](int k) HWY_ATTR TAUT_INLINED { return V::load(numbers + i + kNeighbourSteps[k]); });
  }

  WholeRow<T> row_;
  RowLimiter<T, false> limiter_;
  T* smooth_dy_;
};
