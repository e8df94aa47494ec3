// Upsamples heights straight from their values, compiled once for each SIMD target.
//
// One loop along each row of patches does everything. For a cache line of columns, it contracts the new row
// of nodes along x, sums the patch's rows of samples in registers, and stores them. Between lines it makes
// the slopes of the next row of nodes, so that the limiter works while those stores drain.
#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <type_traits>
#include <vector>

#include "cpu/dense/tile.hpp"
#include "cpu/dense/tile_net.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/dense/upsample_simd.cpp"
#include <hwy/foreach_target.h>
// The rest of Highway must follow foreach_target.h.
#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace taut::kernels::cpu::HWY_NAMESPACE {
namespace {

// Each of these builds on those before it.
// clang-format off
#include "cpu/pack.inl"
#include "core/forms/calculus.inl"
#define TAUT_LAMBDA HWY_ATTR TAUT_INLINED
#include "core/forms/slope_limiter.inl"
#include "cpu/slopes/whole_row.inl"
#include "cpu/writing.inl"
#include "cpu/dense/row_sums.inl"
#include "cpu/dense/node_shuffle.inl"
// clang-format on

/// All that the loop reads of one cache line of columns, together.
template <class T>
struct alignas(64) ColumnLine {
  static constexpr int kVectors = Strip<T>::kVectors;

  NodeShuffle<T> nodes[kVectors];
  Pack<T> weights[kVectors][3];  ///< Of the near slope, the rise and the far slope.
  Pack<T> held[kVectors][2];     ///< The last row of nodes, contracted: z, and dy.
  int column;                    ///< From the tile's first.
  int count;
  int slopes_due;  ///< How many of the next row's nodes should have their slopes once this line is written.
};

template <class T>
class Upsampler {
 public:
  Upsampler(const Tile<T>& tile, const TileOutput<T>& output)
      : tile_(tile), output_(output), x_(*tile.tables[0].x), y_(*tile.tables[0].y), net_(tile_net<T>()) {}

  /// False, with nothing written, if some vector of columns spans too many nodes.
  bool run() {
    if (!lay_out_lines()) {
      return false;
    }
    for (int row = tile_.row_begin; row < tile_.row_end;) {
      const SpanRun& run = y_.runs[y_.run_of[row]];
      const int end = std::min(run.end, tile_.row_end);
      const auto [near, far] = nodes_of(run);
      if (held_row_ != near && held_row_ != far) {
        write_patch_row(near, true, row, 0, far);
      }
      const int fresh = held_row_ == near ? far : near;
      write_patch_row(fresh, fresh == far, row, end - row,
                      end < tile_.row_end ? wanted_after(fresh, end) : -1);
      row = end;
    }
    hwy::FlushStream();
    return true;
  }

 private:
  using V = Pack<T>;
  static constexpr int kLine = kCacheLine<T>;
  static constexpr int kVectors = ColumnLine<T>::kVectors;

  static std::array<int, 2> nodes_of(const SpanRun& run) {
    return {run.stencil.entry(0, 2) / 2, run.stencil.entry(2, 2) / 2};
  }

  /// The row of nodes that the patch at this row of samples will want, if it shares `held`. Otherwise -1.
  [[nodiscard]] int wanted_after(int held, int row) const {
    const auto [near, far] = nodes_of(y_.runs[y_.run_of[row]]);
    return held == near ? far : held == far ? near : -1;
  }

  static ColumnLine<T>* line_memory() {
    thread_local Buffer<ColumnLine<T>> lines(Tile<T>::widest(0, 1) / kLine + 2);
    return lines.data();
  }

  /// Lines start where the output's cache lines do, if its stores need that.
  bool lay_out_lines() {
    const int shift =
        output_.stores == Stores::plain ? 0 : samples_before_line(output_.targets.data[kValue], 1);
    const int begin = std::min(shift, output_.columns_left);
    const int end = std::min(tile_.columns() + shift, output_.columns_left);
    const auto* run_of = &x_.run_of[tile_.column_begin];
    const std::span runs(&x_.runs[run_of[0]], run_of[end - 1] - run_of[0] + 1);
    net_.start(*tile_.slopes, tile_.values, tile_.form.holes, runs, 2);

    ColumnLine<T>* next = line_memory();
    for (int column = output_.leftmost ? 0 : begin; column < end; column += next++->count) {
      next->column = column;
      next->count = column < begin ? begin : std::min(kLine, end - column);
      int near[kLine];
      int far[kLine];
      for (int k = 0; k < kLine; ++k) {
        const auto run = run_of[column + std::min(k, next->count - 1)] - run_of[0];
        near[k] = net_.anchors()[run];
        far[k] = near[k] + (runs[run].stencil.mirrored ? -1 : 1);
      }
      for (int v = 0; v < kVectors; ++v) {
        if (!next->nodes[v].aim(near + v * V::kLanes, far + v * V::kLanes)) {
          return false;
        }
        for (int k = 1; k < kCompactOrder; ++k) {
          next->weights[v][k - 1] = V::load(
              x_.at(x_.record.weight(tile_.request.shift_x, k), tile_.column_begin + column + v * V::kLanes));
        }
        next->held[v][0] = next->held[v][1] = V(0);
      }
    }
    lines_ = {line_memory(), next};
    for (std::size_t k = 0; k < lines_.size(); ++k) {
      lines_[k].slopes_due = static_cast<int>((k + 1) * net_.packed_columns() / lines_.size());
    }
    return true;
  }

  /// Contracts the `fresh` row of nodes, and writes `count` rows of samples from `row` on, which lie between
  /// it and the row that is held. Meanwhile it makes the slopes of `next`, unless that is -1.
  HWY_NOINLINE void write_patch_row(int fresh, bool fresh_is_far, int row, int count, int next) {
    const SlopeRow<T> nodes = net_.estimator().row(fresh);
    const std::optional<WholeRow<T>> deferred = next >= 0 ? net_.estimator().defer_row(next) : std::nullopt;
    const WholeRowSlopes<T> slopes(deferred.value_or(WholeRow<T>{.spans = {.heights = {1, 1}}}));
    int slopes_made = deferred ? 0 : std::numeric_limits<int>::max();

    const V low(tile_.request.low);
    const V high(tile_.request.high);
    const V anchored_x(tile_.request.shift_x == 0 ? 1 : 0);
    const bool anchored_y = tile_.request.shift_y == 0;
    const bool streams = output_.stores != Stores::plain;
    const std::ptrdiff_t pitch = output_.targets.pitch[kValue];
    T* const first_row = output_.targets.data[kValue] + (row - tile_.row_begin) * pitch;
    const T* const first_weights = y_.at(y_.record.weight(tile_.request.shift_y, 0), row);
    const std::ptrdiff_t weights_step = y_.record.size();

    for (ColumnLine<T>& line : lines_) {
      Strip<T> strip;
      HWY_UNROLL(2)
      for (int v = 0; v < kVectors; ++v) {
        const auto contract = [&](const T* values, const T* along_x) HWY_ATTR TAUT_INLINED {
          const auto [near, far] = line.nodes[v](values);
          const auto [near_slope, far_slope] = line.nodes[v](along_x);
          const V* weight = line.weights[v];
          return multiply_add(anchored_x, near,
                              multiply_add(far_slope, weight[2],
                                           multiply_add(far - near, weight[1], near_slope * weight[0])));
        };
        const V z = contract(nodes.value, nodes.dx);
        const V dy = contract(nodes.dy, nodes.dxy);
        V* rows = strip.rows[v];
        if (fresh_is_far) {
          rows[0] = line.held[v][0];
          rows[1] = line.held[v][1];
          rows[2] = z - rows[0];
          rows[3] = dy;
        } else {
          rows[0] = z;
          rows[1] = dy;
          rows[2] = line.held[v][0] - z;
          rows[3] = line.held[v][1];
        }
        rows[0] = anchored_y ? rows[0] : V(0);
        line.held[v][0] = z;
        line.held[v][1] = dy;
      }
      write_strip(strip, {first_row + line.column, pitch, first_weights, weights_step, count}, line.count,
                  streams, low, high);
      for (; slopes_made < line.slopes_due; slopes_made += V::kLanes) {
        slopes.make(slopes_made);
      }
    }
    held_row_ = fresh;
  }

  const Tile<T>& tile_;
  const TileOutput<T>& output_;
  const BasisTable<T>& x_;
  const BasisTable<T>& y_;
  TileNet<T>& net_;
  std::span<ColumnLine<T>> lines_;
  int held_row_ = -1;
};

bool upsample_f32(const Tile<float>& tile, const TileOutput<float>& output) {
  return NodeShuffle<float>::kServes && Upsampler<float>(tile, output).run();
}
bool upsample_f64(const Tile<double>& tile, const TileOutput<double>& output) {
  return NodeShuffle<double>::kServes && Upsampler<double>(tile, output).run();
}

}  // namespace
}  // namespace taut::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace taut::kernels::cpu {

HWY_EXPORT(upsample_f32);
HWY_EXPORT(upsample_f64);

bool upsample_tile(const Tile<float>& tile, const TileOutput<float>& output) {
  return HWY_DYNAMIC_DISPATCH(upsample_f32)(tile, output);
}

bool upsample_tile(const Tile<double>& tile, const TileOutput<double>& output) {
  return HWY_DYNAMIC_DISPATCH(upsample_f64)(tile, output);
}

}  // namespace taut::kernels::cpu
#endif
