// The dense kernel, compiled once for each SIMD target.
#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <optional>
#include <type_traits>
#include <utility>

#include "core/choose.hpp"
#include "cpu/tile.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/grid_simd.cpp"
#include <hwy/foreach_target.h>
// The rest of Highway must follow foreach_target.h.
#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace taut::kernels::cpu::HWY_NAMESPACE {

// Each of these builds on those before it.
// clang-format off
#include "cpu/pack.inl"
#include "core/calculus.inl"
#include "core/stats.inl"
#include "cpu/writing.inl"
#include "cpu/columns.inl"
#include "cpu/coons_edges.inl"
#include "cpu/row_cache.inl"
#include "cpu/run.inl"
#include "cpu/strips.inl"
#include "cpu/tile_writer.inl"
#include "cpu/tile_stats.inl"
// clang-format on

/// Not a variable template, whose destructor GCC 12 never runs.
template <class T>
std::array<Buffer<T>, 2>& tile_scratch() {
  thread_local std::array<Buffer<T>, 2> scratch;
  return scratch;
}

/// Calls `take(base, overlay, row)` with the sheets on each row in turn.
template <class T, class Take>
void walk_rows(const Tile<T>& tile, Take take) {
  std::array<Buffer<T>, 2>& scratch = tile_scratch<T>();
  const Form<T>& form = *tile.job.form;
  Sheet<T> base(tile, tile.job.view.base, form.base.channels(), tile.tables[0], scratch[0]);
  std::optional<Sheet<T>> overlay;
  if (form.overlay) {
    overlay.emplace(tile, tile.job.view.overlay, form.overlay->channels(), tile.tables[1], scratch[1]);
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
void sample_rows(const Tile<T>& tile) {
  if (tile.stores == Stores::strips && suits_strips(tile) &&
      tile.request.targets.pitch[kValue] % Tile<T>::kLine == 0) {
    write_strips(tile, tile_scratch<T>()[0]);
  } else {
    const TileWriter<T> writer(tile);
    walk_rows(tile, [&](const Sheet<T>& base, const Sheet<T>& overlay, int row)
                        HWY_ATTR { writer.write_row(base, overlay, row); });
  }
  hwy::FlushStream();
}

template <class T>
void tally_rows(const Tile<T>& tile, const Gauges<T>& gauges, kernels::Tally<double>& result) {
  TileTally<T> tally(tile, gauges);
  if (gauges.gathered < kErrors && suits_strips(tile)) {
    tally.take_strips(tile_scratch<T>()[0]);
  } else {
    walk_rows(tile, [&](const Sheet<T>& base, const Sheet<T>& overlay, int row)
                        HWY_ATTR { tally.take_row(base, overlay, row); });
  }
  result = tally.result();
}

void sample_f32(const Tile<float>& tile) { sample_rows(tile); }
void sample_f64(const Tile<double>& tile) { sample_rows(tile); }
void tally_f32(const Tile<float>& tile, const Gauges<float>& gauges, kernels::Tally<double>& result) {
  tally_rows(tile, gauges, result);
}
void tally_f64(const Tile<double>& tile, const Gauges<double>& gauges, kernels::Tally<double>& result) {
  tally_rows(tile, gauges, result);
}

}  // namespace taut::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace taut::kernels::cpu {

HWY_EXPORT(sample_f32);
HWY_EXPORT(sample_f64);
HWY_EXPORT(tally_f32);
HWY_EXPORT(tally_f64);

void sample_tile(const Tile<float>& tile) { HWY_DYNAMIC_DISPATCH(sample_f32)(tile); }
void sample_tile(const Tile<double>& tile) { HWY_DYNAMIC_DISPATCH(sample_f64)(tile); }

void tally_tile(const Tile<float>& tile, const Gauges<float>& gauges, Tally<double>& result) {
  HWY_DYNAMIC_DISPATCH(tally_f32)(tile, gauges, result);
}

void tally_tile(const Tile<double>& tile, const Gauges<double>& gauges, Tally<double>& result) {
  HWY_DYNAMIC_DISPATCH(tally_f64)(tile, gauges, result);
}

}  // namespace taut::kernels::cpu
#endif
