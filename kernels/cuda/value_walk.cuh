// The lean dense walk: the value, or one derivative, of the forms that most work uses.
//
// A thread owns 16 bytes of a row: four floats or two doubles, each one channel of one column. For each it
// keeps the rows A_l of the current patch in registers, so that a number costs a multiply-add for each l, and
// a row of them one load.
#pragma once

#include "cuda/residuals.cuh"

namespace taut::kernels::cuda {

constexpr int kValueWarps = 4;

template <class T>
TAUT_HOST_DEVICE constexpr WarpLayout value_layout(int dimension) {
  return {kValueWarps, kWarp * Quad<T>::kSize, kBandRows, dimension};
}

/// What the compiler knows of a form. Tensor bases of stride 1 may have a lower order than this.
template <int ItsOrder, int ItsStride, bool IsRational, bool IsCoons, bool IsCubic = false>
struct FormShape {
  static constexpr int kOrder = ItsOrder;
  static constexpr int kStride = ItsStride;
  static constexpr bool kRational = IsRational;
  static constexpr bool kCoons = IsCoons;
  /// Only Hermite data is ever bounded.
  static constexpr bool kClamped = kStride == 2 && !kRational && !kCoons;

  /// The layer, with that knowledge in place of what it holds, so that the shared maths unrolls.
  template <class T>
  static TAUT_DEVICE LayerView<T> specialise(LayerView<T> layer) {
    layer.x.stride = layer.y.stride = layer.edges_x.stride = layer.edges_y.stride = kStride;
    if (kStride == 2 || kCoons) {
      layer.x.order = layer.y.order = kOrder;
    }
    if (IsCubic) {
      layer.edges_x.shape = layer.edges_y.shape = EdgeShape::cubic();
    }
    layer.edges_x.along_x = true;
    layer.edges_y.along_x = false;
    return layer;
  }
};

using HermiteShape = FormShape<4, 2, false, false>;
using CubicCoonsShape = FormShape<2, 1, false, true, true>;

/// Steps through the weights along y, a row at a time.
template <class T>
class RowWeights {
 public:
  TAUT_DEVICE RowWeights(const TableView<T>& table, int row, int shift = 0)
      : step_(TableRecord{kCompactOrder, table.record.derivatives}.size()),
        next_(table.numbers + row * step_ + TableRecord{}.weight(shift, 0)) {}

  [[nodiscard]] TAUT_DEVICE FourNumbers<T> operator*() const { return FourNumbers<T>(next_); }
  TAUT_DEVICE void operator++() { next_ += step_; }

 private:
  std::ptrdiff_t step_;
  const T* next_;
};

/// A value and its slope along x, which one instruction loads.
template <class T>
struct alignas(2 * sizeof(T)) Node {
  T value;
  T slope;
};

/// One channel of the net at one column, on the rows of the current patch.
template <class T, class K>
struct ColumnCache {
  T raw[K::kOrder];

  /// Moves on by `step` rows of the net, keeping those that the two patches share.
  TAUT_DEVICE void shift(int step) {
    for (int l = 0; l + K::kStride < K::kOrder; ++l) {
      const int to = step > 0 ? l : K::kOrder - 1 - l;
      raw[to] = raw[step > 0 ? to + K::kStride : to - K::kStride];
    }
  }

  /// A_l, with the anchor's taken from the other values.
  [[nodiscard]] TAUT_DEVICE T row(int l) const {
    return l > 0 && Stencil::slot(l, K::kStride) == 0 ? raw[l] - raw[0] : raw[l];
  }

  /// from + Σ A_l weight(l).
  template <class Weight>
  [[nodiscard]] TAUT_DEVICE T weigh(T from, Weight weight) const {
    for (int l = 1; l < K::kOrder; ++l) {
      from += row(l) * weight(l);
    }
    return from;
  }
};

template <class T, class K>
class ValueWalker {
 public:
  static constexpr int kOwned = Quad<T>::kSize;
  static constexpr int kPerWarp = kWarp * kOwned;
  using ResidualRows = ResidualTable<T, 0, K::kOrder>;
  /// Enough for points at a sample a patch, where each of the warp's numbers has a slot.
  static constexpr int kTableEntries = K::kCoons ? 4352 / sizeof(typename ResidualRows::Entry) : 1;

  /// A lane owns neighbouring numbers if `by_quads`, and numbers a warp apart otherwise. Those past the end
  /// of the row repeat its last.
  TAUT_DEVICE ValueWalker(const DenseJob<T>& job, const WarpTile& tile, bool by_quads)
      : job_(job),
        layer_(K::specialise(job.form.base)),
        tile_(tile),
        table_(room(tile.warp), kTableEntries, job.x[0], column_of(tile.first),
               column_of(tile.first + tile.count - 1), job.form.dimension) {
    const int own = by_quads ? tile.lane * kOwned : tile.lane;
#pragma unroll
    for (int q = 0; q < kOwned; ++q) {
      const int number = tile.first + min(own + (by_quads ? q : q * kWarp), tile.count - 1);
      const int column = column_of(number);
      channel_[q] = number - column * job.form.dimension;
      x_[q] = TabulatedBasis<T, 0>(job.x[0], column, job.request.shift_x);
      residuals_[q] = table_.at(run_index(job.x[0], column), channel_[q]);
      origin_[q] = job.form.origin[channel_[q]];
      for (int end = 0; end < 2; ++end) {
        node_bytes_[q][end] = pinned_in_register(
            (channel_[q] * layer_.rows * layer_.columns + x_[q].stencil.entry(2 * end, 2)) * sizeof(T));
      }
    }
  }

  /// Calls `take(run, begin, end)` for runs of rows that lie in one patch. It may use `sum`.
  template <class Take>
  TAUT_DEVICE void walk(Take take) {
    const TableView<T> y = job_.y[0];
    const SpanRun* next = y.runs + run_index(y, tile_.row_begin);
    Stencil before{0, true};
    for (int row = tile_.row_begin; row < tile_.row_end; ++next) {
      const SpanRun run = *next;
      enter(run.stencil, before);
      before = run.stencil;
      for (const int last = min(run.end, tile_.row_end); row < last;) {
        const int end = K::kCoons ? min(last, row + table_.rows()) : last;
        if constexpr (K::kCoons) {
          table_.fill(layer_, job_.x[0], y, run, row, end, tile_.lane);
        }
        take(run, row, end);
        row = end;
      }
    }
  }

  /// Number q on the row that has these weights, and is `ahead` rows into the run.
  [[nodiscard]] TAUT_DEVICE T sum(int q, const FourNumbers<T>& weights, int ahead, T anchor) const {
    const auto along_y = [&](int l) { return weights[l]; };
    T number = value_[q].weigh(anchor, along_y);
    if constexpr (K::kCoons) {
      const auto residuals = residuals_[q][ahead * table_.slots()];
      number += residuals.of[0].d[0];
      for (int k = 1; k < K::kOrder; ++k) {
        number += x_[q].weight[k].d[0] * residuals.of[k].d[0];
      }
    }
    if constexpr (K::kRational) {
      number = number * reciprocal(weight_[q].weigh(weight_[q].row(0), along_y)) + origin_[q];
    }
    return number;
  }

  /// A_l for number q.
  [[nodiscard]] TAUT_DEVICE T row(int q, int l) const { return value_[q].row(l); }
  [[nodiscard]] TAUT_DEVICE int span(int q) const { return x_[q].span; }

 private:
  static TAUT_DEVICE typename ResidualRows::Entry* room(int warp) {
    __shared__ typename ResidualRows::Entry rooms[kValueWarps][kTableEntries];
    return rooms[warp];
  }

  [[nodiscard]] TAUT_DEVICE int column_of(int number) const {
    return job_.form.dimension == 1 ? number : static_cast<unsigned>(number) / 3;
  }

  /// Contracts along x those rows of a new patch that the last one did not have.
  TAUT_DEVICE void enter(Stencil stencil, Stencil before) {
    const int order = layer_.y.order;
    const int step =
        stencil.mirrored || before.mirrored || order < K::kOrder ? 0 : stencil.anchor - before.anchor;
    const bool up = step == K::kStride;
    const bool down = step == -K::kStride;
    if (up) {
      shift(1);
    } else if (down) {
      shift(-1);
    }
    const T anchored = job_.request.shift_x == 0 ? 1 : 0;
#pragma unroll
    for (int l = 0; l < K::kOrder; ++l) {
      if ((up && l < K::kOrder - K::kStride) || (down && l >= K::kStride)) {
        continue;
      }
      // Past a low order the anchor's row repeats, and weighs nothing.
      const int index = l < order ? stencil.entry(l, K::kStride) : stencil.anchor;
#pragma unroll
      for (int q = 0; q < kOwned; ++q) {
        const auto contract = [&](int channel) {
          return row_at(layer_, K::kCoons, channel, index, x_[q], anchored).d[0];
        };
        if constexpr (K::kClamped) {
          const auto* line = reinterpret_cast<const char*>(layer_.row(0, index));
          const Node<T> near = read(reinterpret_cast<const Node<T>*>(line + node_bytes_[q][0]));
          const Node<T> far = read(reinterpret_cast<const Node<T>*>(line + node_bytes_[q][1]));
          const ColumnCache<T, K> across{{near.value, near.slope, far.value, far.slope}};
          value_[q].raw[l] =
              across.weigh(0, [&](int k) { return x_[q].weight[k].d[0]; }) + anchored * near.value;
        } else {
          value_[q].raw[l] = contract(channel_[q]);
        }
        weight_[q].raw[l] = K::kRational ? contract(job_.form.dimension) : 0;
      }
    }
  }

  TAUT_DEVICE void shift(int step) {
#pragma unroll
    for (int q = 0; q < kOwned; ++q) {
      value_[q].shift(step);
      weight_[q].shift(step);
    }
  }

  const DenseJob<T>& job_;
  const LayerView<T> layer_;
  const WarpTile tile_;
  const ResidualRows table_;

  // For each number that the thread owns:
  int channel_[kOwned];
  TabulatedBasis<T, 0> x_[kOwned];
  const typename ResidualRows::Entry* residuals_[kOwned];
  T origin_[kOwned];
  std::size_t node_bytes_[kOwned][2];  ///< From a row of Hermite data to its two nodes.
  ColumnCache<T, K> value_[kOwned] = {};
  ColumnCache<T, K> weight_[kOwned] = {};
};

}  // namespace taut::kernels::cuda
