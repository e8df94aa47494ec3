// Compiled once for each SIMD target.
#include <algorithm>
#include <bit>
#include <cstdint>
#include <limits>
#include <type_traits>

#include "core/forms/local_slopes.hpp"
#include "core/portable.hpp"
#include "cpu/slopes/slope_rows.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/slopes/slope_rows_simd.cpp"
#include <hwy/foreach_target.h>
// The rest of Highway must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace taut::kernels::cpu::HWY_NAMESPACE {
namespace {

// clang-format off
#include "cpu/pack.inl"
#define TAUT_LAMBDA HWY_ATTR TAUT_INLINED
#include "core/forms/slope_limiter.inl"
#include "cpu/slopes/whole_row.inl"
// clang-format on

// Each pass works on a copy of its arguments, which the compiler knows that its stores cannot change.

template <class T>
void scan(const MinMaxRow<T>& given) {
  using V = Pack<T>;
  constexpr int kChains = 4;
  const MinMaxRow<T> row = given;
  const typename V::Tag tag;
  V low[kChains];
  V high[kChains];
  std::fill_n(low, kChains, V(INFINITY));
  std::fill_n(high, kChains, V(-INFINITY));
  auto missing = hn::FirstN(tag, 0);
  const auto take = [&](int chain, V number) HWY_ATTR TAUT_INLINED {
    low[chain] = lesser(number, low[chain]);
    high[chain] = greater(number, high[chain]);
    missing = hn::Or(missing, hn::IsNaN(number.lanes));
  };
  std::size_t i = 0;
  for (; i + kChains * V::kLanes <= row.count; i += kChains * V::kLanes) {
    HWY_UNROLL(4)
    for (int chain = 0; chain < kChains; ++chain) {
      take(chain, V::load(row.numbers + i + chain * V::kLanes));
    }
  }
  for (; i + V::kLanes <= row.count; i += V::kLanes) {
    take(0, V::load(row.numbers + i));
  }
  for (; i < row.count; ++i) {
    take(0, V(row.numbers[i]));
  }
  const V least = lesser(lesser(low[0], low[1]), lesser(low[2], low[3]));
  const V most = greater(greater(high[0], high[1]), greater(high[2], high[3]));
  row.low = std::min<double>(row.low, hn::GetLane(hn::MinOfLanes(tag, least.lanes)));
  row.high = std::max<double>(row.high, hn::GetLane(hn::MaxOfLanes(tag, most.lanes)));
  row.missing = row.missing || !hn::AllFalse(tag, missing);
}

template <class T>
int difference(const DifferenceRow<T>& given) {
  using V = Pack<T>;
  const DifferenceRow<T> row = given;
  int gapped = 0;
  for (int i = 0; i < row.count; i += V::kLanes) {
    const V middle = V::load(row.middle + i);
    const V slope = smooth_slope(
        middle,
        [&](int k) HWY_ATTR TAUT_INLINED {
          return row.same_weights ? V(*row.weights[k]) : V::load(row.weights[k] + i);
        },
        [&](int k) HWY_ATTR TAUT_INLINED { return V::load(row.neighbours[k] + i); });
    slope.store(row.out + i);
    if (row.gapped != nullptr) {
      for (unsigned lanes = lane_bits<T>(hn::AndNot(hn::IsNaN(middle.lanes), hn::IsNaN(slope.lanes)));
           lanes != 0; lanes &= lanes - 1) {
        row.gapped[gapped] = i + std::countr_zero(lanes);
        gapped += row.gapped[gapped] < row.count ? 1 : 0;
      }
    }
  }
  return gapped;
}

template <class T>
void limit(const LimiterRow<T>& given) {
  using V = Pack<T>;
  const LimiterRow<T> row = given;
  const RowLimiter<T, true> limiter(row.values.data(), row.spans);
  for (std::ptrdiff_t i = 0; i < row.count; i += V::kLanes) {
    store(limiter({V::load(row.slopes[0] + i), V::load(row.slopes[1] + i), V::load(row.slopes[2] + i)}, i),
          row.slopes, i);
  }
}

template <class T>
void estimate(const WholeRow<T>& row) {
  const WholeRowSlopes<T> slopes(row);
  for (std::ptrdiff_t i = 0, count = row.count; i < count; i += Pack<T>::kLanes) {
    slopes.make(i);
  }
}

template <class T>
void settle(const SettleRow<T>& given) {
  using V = Pack<T>;
  const SettleRow<T> row = given;
  for (int i = 0; i < row.count; i += V::kLanes) {
    const V value = V::load(row.values + i);
    for (T* slopes : row.slopes) {
      const V slope = V::load(slopes + i);
      select(hn::IsNaN(value.lanes), value, select(hn::IsNaN(slope.lanes), V(0), slope)).store(slopes + i);
    }
  }
}

template <class T>
constexpr RowPasses<T> kPasses{difference<T>, limit<T>, estimate<T>, settle<T>, scan<T>};

RowPasses<float> passes_f32() { return kPasses<float>; }
RowPasses<double> passes_f64() { return kPasses<double>; }

}  // namespace
}  // namespace taut::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace taut::kernels::cpu {

HWY_EXPORT(passes_f32);
HWY_EXPORT(passes_f64);

template <>
RowPasses<float> row_passes() {
  return HWY_DYNAMIC_DISPATCH(passes_f32)();
}

template <>
RowPasses<double> row_passes() {
  return HWY_DYNAMIC_DISPATCH(passes_f64)();
}

}  // namespace taut::kernels::cpu
#endif
