// The dense kernel, compiled once for each SIMD target.
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <optional>
#include <type_traits>
#include <utility>

#include "core/forms/choose.hpp"
#include "cpu/dense/tile.hpp"
#include "cpu/dense/tile_net.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/dense/grid_simd.cpp"
#include <hwy/foreach_target.h>
// The rest of Highway must follow foreach_target.h.
#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace taut::kernels::cpu::HWY_NAMESPACE {

// Each of these builds on those before it.
// clang-format off
#include "cpu/pack.inl"
#include "core/forms/calculus.inl"
#include "core/forms/stats.inl"
#include "cpu/writing.inl"
#include "cpu/dense/row_sums.inl"
#include "cpu/dense/columns.inl"
#include "cpu/dense/coons_edges.inl"
#include "cpu/dense/row_cache.inl"
#include "cpu/dense/row_kernel.inl"
#include "cpu/dense/strips.inl"
#include "cpu/dense/tile_writer.inl"
#include "cpu/dense/tile_stats.inl"
// clang-format on

/// Not a variable template, whose destructor GCC 12 never runs.
template <class T>
std::array<Buffer<T>, 2>& tile_scratch() {
  thread_local std::array<Buffer<T>, 2> scratch;
  return scratch;
}

/// Calls `take(base, overlay, row)` with the caches on each row in turn.
template <class T, class Take>
void walk_rows(const Tile<T>& tile, Take take) {
  std::array<Buffer<T>, 2>& scratch = tile_scratch<T>();
  const FormView<T>& form = tile.form;
  RowCache<T> base(tile, form.base, form.base_channels(), tile.tables[0], scratch[0]);
  std::optional<RowCache<T>> overlay;
  if (form.is_blend()) {
    overlay.emplace(tile, form.overlay, form.overlay_channels(), tile.tables[1], scratch[1]);
  }
  for (int row = tile.row_begin; row < tile.row_end; ++row) {
    base.go_to(row);
    if (overlay) {
      overlay->go_to(row);
    }
    take(base, overlay ? *overlay : base, row);
  }
}

template <class T>
void sample_rows(const Tile<T>& tile, const TileOutput<T>& output) {
  if (output.stores == Stores::strips && suits_strips(tile) &&
      output.targets.pitch[kValue] % kCacheLine<T> == 0) {
    write_strips(tile, output, tile_scratch<T>()[0]);
  } else {
    const TileWriter<T> writer(tile, output);
    walk_rows(tile, [&](const RowCache<T>& base, const RowCache<T>& overlay, int row)
                        HWY_ATTR { writer.write_row(base, overlay, row); });
  }
  hwy::FlushStream();
}

template <class T>
void reduce_rows(const Tile<T>& tile, const StatsInputs<T>& inputs, kernels::Stats<double>& result) {
  TileStats<T> stats(tile, inputs);
  if (inputs.groups < kErrors && suits_strips(tile)) {
    stats.take_strips(tile_scratch<T>()[0]);
  } else {
    walk_rows(tile, [&](const RowCache<T>& base, const RowCache<T>& overlay, int row)
                        HWY_ATTR { stats.take_row(base, overlay, row); });
  }
  result = stats.result();
}

void sample_f32(const Tile<float>& tile, const TileOutput<float>& output) { sample_rows(tile, output); }
void sample_f64(const Tile<double>& tile, const TileOutput<double>& output) { sample_rows(tile, output); }
void reduce_f32(const Tile<float>& tile, const StatsInputs<float>& inputs, kernels::Stats<double>& result) {
  reduce_rows(tile, inputs, result);
}
void reduce_f64(const Tile<double>& tile, const StatsInputs<double>& inputs, kernels::Stats<double>& result) {
  reduce_rows(tile, inputs, result);
}

}  // namespace taut::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace taut::kernels::cpu {

HWY_EXPORT(sample_f32);
HWY_EXPORT(sample_f64);
HWY_EXPORT(reduce_f32);
HWY_EXPORT(reduce_f64);

void sample_tile(const Tile<float>& tile, const TileOutput<float>& output) {
  HWY_DYNAMIC_DISPATCH(sample_f32)(tile, output);
}
void sample_tile(const Tile<double>& tile, const TileOutput<double>& output) {
  HWY_DYNAMIC_DISPATCH(sample_f64)(tile, output);
}

void reduce_tile(const Tile<float>& tile, const StatsInputs<float>& inputs, Stats<double>& result) {
  HWY_DYNAMIC_DISPATCH(reduce_f32)(tile, inputs, result);
}

void reduce_tile(const Tile<double>& tile, const StatsInputs<double>& inputs, Stats<double>& result) {
  HWY_DYNAMIC_DISPATCH(reduce_f64)(tile, inputs, result);
}

}  // namespace taut::kernels::cpu
#endif
