// The general dense kernel: any fields of any form, from its exact derivatives.
//
// A thread owns one column. It keeps the rows A_l of the current patch for every channel, with their
// derivatives in x. Vectors go out through shared memory, so that a warp's stores fill whole sectors.
#include <type_traits>

#include "core/choose.hpp"
#include "cuda/residuals.cuh"

namespace taut::kernels::cuda {
namespace {

constexpr int kWarps = 2;

/// Tensor and Coons forms of compact order live in registers. The rest, blends among them, use local memory.
enum Family : int { kTensor, kCoons, kWide };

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

  TAUT_DEVICE void go_to(const TableView<T>& y, int row) { y_ = Tabulated<T, N>(y, Stretch(), row); }

  [[nodiscard]] TAUT_DEVICE Jet<T, N> tensor_sum(int c) const { return combine(columns_[c], order_, y_); }
  [[nodiscard]] TAUT_DEVICE const Station<T, N, kCompactOrder>& x() const { return x_; }

 private:
  const LayerView<T>& layer_;
  int channels_;
  int order_;
  Tabulated<T, N> x_;
  Tabulated<T, N> y_;
  Column<T, N, kCompactOrder> columns_[Channels] = {};
};

/// The same for a tensor layer of any order, in local memory. Its steps are out of line, where kernels share
/// them.
template <class T, int N, int Capacity>
class WideLayer {
 public:
  TAUT_DEVICE WideLayer(const LayerView<T>& layer, int channels, const TableView<T>& x, int column)
      : layer_(layer), x_(x), channels_(channels), column_(column) {}

  TAUT_DEVICE_RARE void enter(Stencil stencil) {
    const Tabulated<T, N, Capacity> x(x_, column_);
#pragma unroll 1
    for (int c = 0; c < channels_; ++c) {
      columns_[c].contract(layer_, false, c, x, stencil);
    }
  }

  TAUT_DEVICE_RARE void go_to(const TableView<T>& table, int row) {
    const Tabulated<T, N, Capacity> y(table, Stretch(), row);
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
  Column<T, N, Capacity> columns_[4];
  Jet<T, N> jets_[4];
};

/// Writes the warp's samples of one row.
template <class T>
struct RowWriter {
  const Targets<T>& targets;
  const Seat& seat;
  T* woven;  ///< Shared memory for a vector from each lane.
  int row;

  TAUT_DEVICE void operator()(int field, T number) const {
    if (seat.lane < seat.count) {
      __stcs(targets.data[field] + row * targets.pitch[field] + seat.first + seat.lane, number);
    }
  }

  TAUT_DEVICE void operator()(int field, const Vector<T>& vector) const {
    constexpr int kSize = Quad<T>::kSize;
    T* to = targets.data[field] + row * targets.pitch[field] + 3 * seat.first;
    __syncwarp();
    woven[3 * seat.lane] = vector.x;
    woven[3 * seat.lane + 1] = vector.y;
    woven[3 * seat.lane + 2] = vector.z;
    __syncwarp();
    if (seat.count == kWarp && has_aligned_rows(targets.data[field], targets.pitch[field])) {
#pragma unroll
      for (int first = 0; first < 3 * kWarp; first += kWarp * kSize) {
        if (const int k = first + seat.lane * kSize; k < 3 * kWarp) {
          stream_quad(to + k, *reinterpret_cast<const Quad<T>*>(woven + k));
        }
      }
      return;
    }
#pragma unroll 1
    for (int k = seat.lane; k < 3 * seat.count; k += kWarp) {
      __stcs(to + k, woven[k]);
    }
  }
};

template <class T, int N, int Dim, int ItsFamily>
__global__ void __launch_bounds__(kWarps* kWarp) jet_kernel(const DenseJob<T>* __restrict__ jobs) {
  constexpr bool kIsCoons = ItsFamily == kCoons;
  constexpr int kEntries = kIsCoons ? kWarp * (Dim + 1) : 1;
  using Table = ResidualTable<T, N, kCompactOrder>;
  __shared__ typename Table::Entry room[kWarps][kEntries];
  __shared__ Quad<T> woven[kWarps][3 * kWarp / Quad<T>::kSize];

  const DenseJob<T>& job = jobs[blockIdx.y];
  const FormView<T>& form = job.form;
  const Seat seat(kWarps, job.columns, kWarp, job.rows);
  if (seat.is_idle()) {
    return;
  }
  const int column = seat.first + min(seat.lane, seat.count - 1);
  const int channels = Dim + (form.rational ? 1 : 0);
  const bool blended = ItsFamily == kWide && form.is_blend();
  const Table table(room[seat.warp], kEntries, job.x[0], seat.first, seat.first + seat.count - 1, channels);
  const typename Table::Entry* residuals = table.at(stretch_number(job.x[0], column), 0);
  using Base = std::conditional_t<ItsFamily == kWide, WideLayer<T, N, kMaxOrder>,
                                  CompactLayer<T, N, Dim + 1, kIsCoons>>;
  Base base(form.base, channels, job.x[0], column);
  WideLayer<T, N, kCompactOrder> overlay(form.overlay, Dim + 1, job.x[1], column);

  // The layers share their knots, so their stretches differ in their stencils alone.
  for (int row = seat.row_begin, number = stretch_number(job.y[0], row); row < seat.row_end; ++number) {
    const Stretch stretch = job.y[0].stretches[number];
    base.enter(stretch.stencil);
    if (blended) {
      overlay.enter(job.y[1].stretches[number].stencil);
    }
    const int last = min(stretch.end, seat.row_end);
#pragma unroll 1
    for (int filled = row, slot = 0; row < last; ++row, slot += table.slots()) {
      if (kIsCoons && row == filled) {
        filled = min(last, row + table.rows());
        slot = 0;
        table.fill(form.base, job.x[0], job.y[0], stretch, row, filled, seat.lane);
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
      const auto germ = assemble<Dim, T, N>(form.rational, blended, form.origin, base_channel,
                                            [&](int c) { return overlay.tensor_sum(c); });
      const RowWriter<T> put{job.request.targets, seat, woven[seat.warp][0].at, row};
      put_derivatives(germ, job.wanted, job.request.low, job.request.high, put);
      put_geometry(germ, job.wanted, put);
    }
  }
}

}  // namespace

template <class T>
Launch<DenseJob<T>> jet_launch(const DenseJob<T>& job) {
  const FormView<T>& form = job.form;
  const Family family = form.base.is_coons()                    ? kCoons
                        : form.is_compact() && !form.is_blend() ? kTensor
                                                                : kWide;
  return choose<kTensor, kCoons, kWide>(family, [&](auto chosen) {
    return choose_germ(job.request.order, form.dimension, [&](auto n, auto dim) {
      return warps_over<T>(jet_kernel<T, decltype(n)::value, decltype(dim)::value, decltype(chosen)::value>,
                           kWarps, job.columns, kWarp, job.rows);
    });
  });
}

template Launch<DenseJob<float>> jet_launch(const DenseJob<float>&);
template Launch<DenseJob<double>> jet_launch(const DenseJob<double>&);

}  // namespace taut::kernels::cuda
