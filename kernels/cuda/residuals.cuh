// What a Coons layer's curves along y add to the tensor sum. It is the same for every sample of a patch on
// one row, so a warp finds it once for each patch and row, a few rows ahead, and keeps it in shared memory.
#pragma once

#include "cuda/warp.cuh"

namespace taut::kernels::cuda {

/// For each entry of an x stencil, in its order, with the anchor's taken from the other values.
template <class T, int N, int Order>
struct alignas(Order * sizeof(T) % 16 == 0 ? 16 : 8) Residuals {
  Series<T, N> of[Order];
};

/// A slot is one channel of one run of the warp's columns. The table holds [row][slot].
template <class T, int N, int Order>
class ResidualTable {
 public:
  using Entry = Residuals<T, N, Order>;

  /// `room` is the warp's own, and has at least an entry for each slot.
  TAUT_DEVICE ResidualTable(Entry* room, int capacity, const TableView<T>& x, int first_column,
                            int last_column, int channels)
      : room_(room),
        first_run_(run_index(x, first_column)),
        channels_(channels),
        slots_((run_index(x, last_column) - first_run_ + 1) * channels),
        rows_(capacity / slots_) {}

  [[nodiscard]] TAUT_DEVICE int slots() const { return slots_; }
  /// The most rows that it holds.
  [[nodiscard]] TAUT_DEVICE int rows() const { return rows_; }
  /// On the first row.
  [[nodiscard]] TAUT_DEVICE const Entry* at(int run, int channel) const {
    return room_ + (run - first_run_) * channels_ + channel;
  }

  /// The whole warp calls this, with rows of one run. A lane keeps to a slot, whose coefficients then
  /// stay in its registers, and lanes that are left over share the slots' rows.
  TAUT_DEVICE void fill(const LayerView<T>& layer, const TableView<T>& x, const TableView<T>& y,
                        const SpanRun& run, int row_begin, int row_end, int lane) const {
    const int teams = max(kWarp / slots_, 1);
    const int team = lane / slots_;
    __syncwarp();
    for (int slot = lane % slots_; slot < slots_ && team < teams; slot += kWarp) {
      const Stencil across = x.runs[first_run_ + slot / channels_].stencil;
      const int channel = slot % channels_;
#pragma unroll 1
      for (int row = row_begin + team; row < row_end; row += teams) {
        const TabulatedBasis<T, N> here(y, run, row);
        Entry entry;
        for_each_residual<Order>(layer, channel, across, here,
                                 [&](int k, const Series<T, N>& found) { entry.of[k] = found; });
        room_[(row - row_begin) * slots_ + slot] = entry;
      }
    }
    __syncwarp();
  }

 private:
  Entry* room_;
  int first_run_;
  int channels_;
  int slots_;
  int rows_;
};

}  // namespace taut::kernels::cuda
