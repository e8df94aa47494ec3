// The general dense walk: the exact derivatives of any form.
//
// A thread owns one column. It keeps the rows A_l of the current patch for every channel, with their
// derivatives in x.
#pragma once

#include <type_traits>

#include "cuda/residuals.cuh"

namespace taut::kernels::cuda {

constexpr int kJetWarps = 2;

TAUT_HOST_DEVICE constexpr WarpLayout jet_layout() { return {kJetWarps, kWarp, kBandRows}; }

/// Tensor and Coons forms of compact order live in registers. The rest, blends among them, use local memory.
enum Family : int { kTensor, kCoons, kWide };

template <class T>
Family family_of(const FormView<T>& form) {
  return form.base.is_coons() ? kCoons : form.is_compact() && !form.is_blend() ? kTensor : kWide;
}

/// One layer at the thread's column, in registers.
template <class T, int N, int Channels, bool Coons>
class CompactLayer {
 public:
  TAUT_DEVICE CompactLayer(const LayerView<T>& layer, int channels, const TableView<T>& x, int column)
      : layer_(layer), channels_(channels), order_(layer.y.order), x_(x, column) {}

  /// One copy of the contraction serves every channel: each result joins a queue that moves through the
  /// registers.
  TAUT_DEVICE void enter(Stencil stencil) {
#pragma unroll 1
    for (int c = 0; c < Channels; ++c) {
#pragma unroll
      for (int later = 1; later < Channels; ++later) {
        columns_[later - 1] = columns_[later];
      }
      if (c < channels_) {
        columns_[Channels - 1].contract(layer_, Coons, c, x_, stencil);
      }
    }
  }

  TAUT_DEVICE void go_to(const TableView<T>& y, int row) { y_ = TabulatedBasis<T, N>(y, SpanRun(), row); }

  [[nodiscard]] TAUT_DEVICE Jet<T, N> tensor_sum(int c) const { return combine(columns_[c], order_, y_); }
  [[nodiscard]] TAUT_DEVICE const BasisValues<T, N, kCompactOrder>& x() const { return x_; }

 private:
  const LayerView<T>& layer_;
  int channels_;
  int order_;
  TabulatedBasis<T, N> x_;
  TabulatedBasis<T, N> y_;
  PatchColumn<T, N, kCompactOrder> columns_[Channels] = {};
};

/// The same for a tensor layer of any order, in local memory. Its steps are out of line, where kernels share
/// them.
template <class T, int N, int Capacity>
class WideLayer {
 public:
  TAUT_DEVICE WideLayer(const LayerView<T>& layer, int channels, const TableView<T>& x, int column)
      : layer_(layer), x_(x), channels_(channels), column_(column) {}

  TAUT_DEVICE_NOINLINE void enter(Stencil stencil) {
    const TabulatedBasis<T, N, Capacity> x(x_, column_);
#pragma unroll 1
    for (int c = 0; c < channels_; ++c) {
      columns_[c].contract(layer_, false, c, x, stencil);
    }
  }

  TAUT_DEVICE_NOINLINE void go_to(const TableView<T>& table, int row) {
    const TabulatedBasis<T, N, Capacity> y(table, SpanRun(), row);
#pragma unroll 1
    for (int c = 0; c < channels_; ++c) {
      jets_[c] = combine(columns_[c], layer_.y.order, y);
    }
  }

  [[nodiscard]] TAUT_DEVICE Jet<T, N> tensor_sum(int c) const { return jets_[c]; }

 private:
  const LayerView<T>& layer_;
  const TableView<T>& x_;
  int channels_;
  int column_;
  PatchColumn<T, N, Capacity> columns_[4];
  Jet<T, N> jets_[4];
};

/// The whole warp calls `take(row, run, surface)` for each row of its band. Lanes past the last column
/// repeat it.
template <int N, int Dim, int ItsFamily, class T, class Take>
TAUT_DEVICE void walk_jets(const DenseJob<T>& job, const WarpTile& tile, Take take) {
  constexpr bool kIsCoons = ItsFamily == kCoons;
  constexpr int kEntries = kIsCoons ? kWarp * (Dim + 1) : 1;
  using ResidualRows = ResidualTable<T, N, kCompactOrder>;
  __shared__ typename ResidualRows::Entry room[kJetWarps][kEntries];

  const FormView<T>& form = job.form;
  const int column = tile.first + min(tile.lane, tile.count - 1);
  const int channels = Dim + (form.rational ? 1 : 0);
  const bool blended = ItsFamily == kWide && form.is_blend();
  const ResidualRows table(room[tile.warp], kEntries, job.x[0], tile.first, tile.first + tile.count - 1,
                           channels);
  const typename ResidualRows::Entry* residuals = table.at(run_index(job.x[0], column), 0);
  using Base = std::conditional_t<ItsFamily == kWide, WideLayer<T, N, kMaxOrder>,
                                  CompactLayer<T, N, Dim + 1, kIsCoons>>;
  Base base(form.base, channels, job.x[0], column);
  WideLayer<T, N, kCompactOrder> overlay(form.overlay, Dim + 1, job.x[1], column);

  // The layers share their knots, so their runs differ in their stencils alone.
  for (int row = tile.row_begin, number = run_index(job.y[0], row); row < tile.row_end; ++number) {
    const SpanRun run = job.y[0].runs[number];
    base.enter(run.stencil);
    if (blended) {
      overlay.enter(job.y[1].runs[number].stencil);
    }
    const int last = min(run.end, tile.row_end);
#pragma unroll 1
    for (int filled = row, slot = 0; row < last; ++row, slot += table.slots()) {
      if (kIsCoons && row == filled) {
        filled = min(last, row + table.rows());
        slot = 0;
        table.fill(form.base, job.x[0], job.y[0], run, row, filled, tile.lane);
      }
      base.go_to(job.y[0], row);
      if (blended) {
        overlay.go_to(job.y[1], row);
      }
      const auto base_channel = [&](int c) {
        Jet<T, N> jet = base.tensor_sum(c);
        if constexpr (kIsCoons) {
          count_up<kCompactOrder>(0, form.base.x.order,
                                  [&](int k) { add_residual(jet, base.x(), k, residuals[slot + c].of[k]); });
        }
        return jet;
      };
      take(row, run, assemble<Dim, T, N>(form.rational, blended, form.origin, base_channel, [&](int c) {
             return overlay.tensor_sum(c);
           }));
    }
  }
}

}  // namespace taut::kernels::cuda
