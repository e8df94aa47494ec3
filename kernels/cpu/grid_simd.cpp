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
#include "cpu/columns.inl"
#include "cpu/coons_edges.inl"
#include "cpu/sheet.inl"
// clang-format on

/// Where a run of samples goes: for each field, the place of its first sample.
template <class T>
using Destinations = std::array<T*, kFieldCount>;

template <class T>
HWY_INLINE void write(Pack<T> value, T* row, std::ptrdiff_t x, bool stream) {
  stream ? value.stream(row + x) : value.store(row + x);
}

template <class T>
HWY_INLINE void write(const Vector<Pack<T>>& value, T* row, std::ptrdiff_t x, bool stream) {
  constexpr int kLanes = Pack<T>::kLanes;
  T woven[3 * kLanes];
  hn::StoreInterleaved3(value.x.lanes, value.y.lanes, value.z.lanes, typename Pack<T>::Tag(), woven);
  for (int part = 0; part < 3; ++part) {
    write(Pack<T>::load(woven + part * kLanes), row, 3 * x + part * kLanes, stream);
  }
}

/// Heights and Coons forms are seldom rational, and their loops are too short to carry the test.
constexpr bool may_be_rational(int dimension, int order, bool coons) {
  return order == 0 || (dimension == 3 && !coons);
}

/// The innermost loop: `count` samples of the sheets' current row, from column `first` of the tile on,
/// rounded up to whole vectors. `streamed` has a bit for each field that is written past the caches.
template <class T, int N, int Dim, int Order, bool Coons>
void sample_run(const Tile<T>& tile, const Sheet<T>& base_sheet, const Sheet<T>& overlay_sheet, int first,
                int count, const Destinations<T>& destinations, unsigned wanted, unsigned streamed) {
  using V = Pack<T>;
  // Copies, which the compiler knows that the stores cannot change.
  const FormView<T>& form = tile.job.view;
  const bool rational = may_be_rational(Dim, Order, Coons) && form.rational;
  const bool blended = Order == 0 && form.is_blend();
  const T origin[3] = {form.origin[0], form.origin[1], form.origin[2]};
  const V low(tile.request.low);
  const V high(tile.request.high);
  const auto base = base_sheet.template row<N, Order, Coons>();
  const auto overlay = overlay_sheet.template row<N, Order, false>();
  const Destinations<T> to = destinations;

  for (std::ptrdiff_t x = 0; x < count; x += V::kLanes) {
    const auto germ = assemble<Dim, V, N>(
        rational, blended, origin, [&](int c) HWY_ATTR TAUT_INLINED { return base(c, first + x); },
        [&](int c) HWY_ATTR TAUT_INLINED { return overlay(c, first + x); });
    const auto put = [&](int field, const auto& value)
                         HWY_ATTR TAUT_INLINED { write(value, to[field], x, (streamed >> field & 1U) != 0); };
    put_derivatives(germ, wanted, low, high, put);
    put_geometry(germ, wanted, put);
  }
}

template <class T>
using SampleRun = decltype(&sample_run<T, 0, 1, 0, false>);

template <class T>
SampleRun<T> choose_run(const Tile<T>& tile) {
  const FormView<T>& form = tile.job.view;
  return choose_germ(tile.request.order, form.dimension, [&](auto n, auto dim) -> SampleRun<T> {
    const bool rare = form.rational && !may_be_rational(dim, kCompactOrder, form.base.is_coons());
    if (rare || form.is_blend() || form.base.y.order > kCompactOrder) {
      return sample_run<T, n, dim, 0, false>;
    }
    if (!form.base.is_coons()) {
      return sample_run<T, n, dim, kCompactOrder, false>;
    }
    // With derivatives, a loop over four rows and four residuals gains little by being unrolled.
    constexpr bool kUnrolled = decltype(n)::value == 0;
    return form.base.y.order == 2 ? sample_run<T, n, dim, 2, true> : sample_run < T, n, dim,
           kUnrolled ? kCompactOrder : 0, kUnrolled > ;
  });
}

/// Writes a tile's rows. Streaming stores are fast only if they fill whole cache lines, so on each row the
/// borders between tiles move to the next line of the output, and the row's ragged ends go through a buffer.
template <class T>
class TileWriter {
 public:
  explicit TileWriter(const Tile<T>& tile)
      : tile_(tile), targets_(tile.request.targets), run_(choose_run(tile)), wanted_(targets_.wanted()) {}

  void write_row(const Sheet<T>& base, const Sheet<T>& overlay, int row) const {
    const int width = static_cast<int>(tile_.job.x.size());
    const int shift = tile_.stream ? samples_before_line(row) : 0;
    const int begin = std::min(tile_.column_begin + shift, width);
    const int end = std::min(tile_.column_end + shift, width);
    const int whole = (end - begin) / kLine * kLine;
    if (tile_.column_begin == 0 && begin > 0) {
      write_ragged(base, overlay, row, 0, begin);
    }
    Destinations<T> to;
    unsigned streamed = 0;
    for (unsigned rest = wanted_; rest != 0; rest &= rest - 1) {
      const int field = std::countr_zero(rest);
      to[field] = address(field, row, begin);
      streamed |= tile_.stream && starts_line(to[field]) ? 1U << field : 0;
    }
    run_(tile_, base, overlay, begin - tile_.column_begin, whole, to, wanted_, streamed);
    if (begin + whole < end) {
      write_ragged(base, overlay, row, begin + whole, end);
    }
  }

 private:
  static constexpr int kLine = Tile<T>::kLine;

  static bool starts_line(const T* address) { return reinterpret_cast<std::uintptr_t>(address) % 64 == 0; }

  [[nodiscard]] int components(int field) const { return components_of(field, tile_.job.view.dimension); }

  [[nodiscard]] T* address(int field, int row, int column) const {
    return targets_.data[field] + row * targets_.pitch[field] + column * components(field);
  }

  /// How many samples of the first field come before one that starts a cache line.
  [[nodiscard]] int samples_before_line(int row) const {
    const int field = std::countr_zero(wanted_);
    const auto numbers_short = (0 - reinterpret_cast<std::uintptr_t>(address(field, row, 0))) / sizeof(T);
    constexpr int kInverseOfThree = 11;  // Modulo 16, and so modulo 8.
    return static_cast<int>(numbers_short * (components(field) == 3 ? kInverseOfThree : 1) % kLine);
  }

  /// Less than a line of samples, by the same vector code as the rest.
  void write_ragged(const Sheet<T>& base, const Sheet<T>& overlay, int row, int begin, int end) const {
    T buffers[kFieldCount][3 * kLine];
    Destinations<T> to;
    for (int field = 0; field < kFieldCount; ++field) {
      to[field] = buffers[field];
    }
    run_(tile_, base, overlay, begin - tile_.column_begin, end - begin, to, wanted_, 0);
    for (unsigned rest = wanted_; rest != 0; rest &= rest - 1) {
      const int field = std::countr_zero(rest);
      std::copy_n(buffers[field], (end - begin) * components(field), address(field, row, begin));
    }
  }

  const Tile<T>& tile_;
  const Targets<T>& targets_;
  SampleRun<T> run_;
  unsigned wanted_;
};

template <class T>
void sample_rows(const Tile<T>& tile) {
  thread_local std::array<Buffer<T>, 2> scratch;
  const Form<T>& form = *tile.job.form;
  Sheet<T> base(tile, tile.job.view.base, form.base.channels(), tile.tables[0], scratch[0]);
  std::optional<Sheet<T>> overlay;
  if (form.overlay) {
    overlay.emplace(tile, tile.job.view.overlay, form.overlay->channels(), tile.tables[1], scratch[1]);
  }
  const TileWriter<T> writer(tile);
  for (int row = tile.row_begin; row < tile.row_end; ++row) {
    base.go_to(row);
    if (overlay) {
      overlay->go_to(row);
    }
    writer.write_row(base, overlay ? *overlay : base, row);
  }
  hwy::FlushStream();
}

void sample_f32(const Tile<float>& tile) { sample_rows(tile); }
void sample_f64(const Tile<double>& tile) { sample_rows(tile); }

}  // namespace taut::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace taut::kernels::cpu {

HWY_EXPORT(sample_f32);
HWY_EXPORT(sample_f64);

void sample_tile(const Tile<float>& tile) { HWY_DYNAMIC_DISPATCH(sample_f32)(tile); }
void sample_tile(const Tile<double>& tile) { HWY_DYNAMIC_DISPATCH(sample_f64)(tile); }

}  // namespace taut::kernels::cpu
#endif
