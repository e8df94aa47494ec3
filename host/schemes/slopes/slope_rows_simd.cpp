// Compiled once for each SIMD target.
#include <algorithm>
#include <limits>
#include <type_traits>

#include "schemes/slopes/slope_rows.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "schemes/slopes/slope_rows_simd.cpp"
#include <hwy/foreach_target.h>
// The rest of Highway must follow foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace taut::scheme::HWY_NAMESPACE {

#include "cpu/pack.inl"

template <class T>
void scan(const MinMaxRow<T> row) {
  using V = Pack<T>;
  const typename V::Tag tag;
  V low(std::numeric_limits<T>::infinity());
  V high = -low;
  auto missing = hn::FirstN(tag, 0);
  const auto take = [&](V number) HWY_ATTR {
    low = lesser(number, low);
    high = greater(number, high);
    missing = hn::Or(missing, hn::IsNaN(number.lanes));
  };
  std::size_t i = 0;
  for (; i + V::kLanes <= row.count; i += V::kLanes) {
    take(V::load(row.numbers + i));
  }
  for (; i < row.count; ++i) {
    take(V(row.numbers[i]));
  }
  row.low = std::min<double>(row.low, hn::GetLane(hn::MinOfLanes(tag, low.lanes)));
  row.high = std::max<double>(row.high, hn::GetLane(hn::MaxOfLanes(tag, high.lanes)));
  row.missing = row.missing || !hn::AllFalse(tag, missing);
}

template <class T>
void difference(const DifferenceRow<T> row) {
  using V = Pack<T>;
  for (int i = 0; i < row.count; i += V::kLanes) {
    const V middle = V::load(row.middle + i);
    const auto term = [&](int k) HWY_ATTR {
      const V weight = row.same_weights ? V(*row.weights[k]) : V::load(row.weights[k] + i);
      return weight * (V::load(row.neighbours[k] + i) - middle);
    };
    ((term(0) + term(3)) + (term(1) + term(2))).store(row.out + i);
  }
}

// Throughout, NaN marks a missing neighbour or cell. `lesser` and `greater` ignore a NaN in their first
// argument.

/// The slope becomes 0 unless it has the sign of the secants on both sides, and at most three times the
/// smaller secant.
template <class V>
HWY_INLINE V limit_slope(V slope, V secant_before, V secant_after, V infinity) {
  const V least = lesser(secant_before, lesser(secant_after, infinity));
  const V most = greater(secant_before, greater(secant_after, -infinity));
  return clamp_or_nan(slope, lesser(V(3) * most, V(0)), greater(V(3) * least, V(0)));
}

template <class T>
void bound(const LimiterRow<T> row) {
  using V = Pack<T>;
  const V infinity(std::numeric_limits<T>::infinity());
  const V rounding(16 * std::numeric_limits<T>::epsilon());
  // Side 0 is before the node and side 1 after it. Steps point away from the node.
  const V step_y[2] = {V(-row.heights[0]), V(row.heights[1])};
  const V inverse_y[2] = {reciprocal(step_y[0]), reciprocal(step_y[1])};
  for (int i = 0; i < row.count; i += V::kLanes) {
    const V z = V::load(row.values[1] + i);
    const auto rise = [&](int to_x, int to_y)
                          HWY_ATTR { return V::load(row.values[1 + to_y] + i + to_x) - z; };
    const V step_x[2] = {-V::load(row.widths + i - 1), V::load(row.widths + i)};
    const V inverse_x[2] = {-V::load(row.inverse_widths + i - 1), V::load(row.inverse_widths + i)};
    const V rise_x[2] = {rise(-1, 0), rise(1, 0)};
    const V rise_y[2] = {rise(0, -1), rise(0, 1)};
    const V dx =
        limit_slope(V::load(row.dx + i), rise_x[0] * inverse_x[0], rise_x[1] * inverse_x[1], infinity);
    const V dy =
        limit_slope(V::load(row.dy + i), rise_y[0] * inverse_y[0], rise_y[1] * inverse_y[1], infinity);

    // Each cell's inner control value is z + tilt + twist · step_x · step_y / 9.
    V least_twist = -infinity;
    V most_twist = infinity;
    V noise(0);
    V tilts[4];
    V allowed[4];
    HWY_UNROLL(4)
    for (int cell = 0; cell < 4; ++cell) {
      const int a = cell % 2;
      const int b = cell / 2;
      const V across = rise(2 * a - 1, 2 * b - 1);
      const V tilt =
          V(T(1) / 3) * (dx * step_x[a] + dy * step_y[b]) + V(0) * (rise_x[a] + rise_y[b] + across);
      const V low = lesser(lesser(rise_x[a], rise_y[b]), lesser(across, V(0)));
      const V high = greater(greater(rise_x[a], rise_y[b]), greater(across, V(0)));
      const V per_rise = V(9) * inverse_x[a] * inverse_y[b];
      const V from = ((a == b ? low : high) - tilt) * per_rise;
      const V to = ((a == b ? high : low) - tilt) * per_rise;
      least_twist = greater(from, least_twist);
      most_twist = lesser(to, most_twist);
      noise = greater(rounding * (to - from), noise);
      tilts[cell] = tilt;
      allowed[cell] = clamp_or_nan(tilt, low, high);
    }
    // The twist is clamped to the feasible interval. If that is empty, the twist is 0 and the slopes are
    // scaled down. The interval is often exactly a point, so the test allows for rounding.
    const auto infeasible = hn::Gt(least_twist.lanes, (most_twist + noise).lanes);
    const V twist = clamp_or_nan(V::load(row.dxy + i), least_twist, most_twist);
    V scale(1);
    if (!hn::AllFalse(typename V::Tag(), infeasible)) {
      HWY_UNROLL(4)
      for (int cell = 0; cell < 4; ++cell) {
        scale = lesser(allowed[cell] / tilts[cell], scale);
      }
      scale = V(hn::IfThenElse(infeasible, scale.lanes, V(1).lanes));
    }
    (scale * dx).store(row.dx + i);
    (scale * dy).store(row.dy + i);
    V(hn::IfThenZeroElse(infeasible, twist.lanes)).store(row.dxy + i);
  }
}

void scan_f32(const MinMaxRow<float>& row) { scan(row); }
void scan_f64(const MinMaxRow<double>& row) { scan(row); }
void difference_f32(const DifferenceRow<float>& row) { difference(row); }
void difference_f64(const DifferenceRow<double>& row) { difference(row); }
void bound_f32(const LimiterRow<float>& row) { bound(row); }
void bound_f64(const LimiterRow<double>& row) { bound(row); }

}  // namespace taut::scheme::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace taut::scheme {

HWY_EXPORT(scan_f32);
HWY_EXPORT(scan_f64);
HWY_EXPORT(difference_f32);
HWY_EXPORT(difference_f64);
HWY_EXPORT(bound_f32);
HWY_EXPORT(bound_f64);

void run(const MinMaxRow<float>& row) { HWY_DYNAMIC_DISPATCH(scan_f32)(row); }
void run(const MinMaxRow<double>& row) { HWY_DYNAMIC_DISPATCH(scan_f64)(row); }
void run(const DifferenceRow<float>& row) { HWY_DYNAMIC_DISPATCH(difference_f32)(row); }
void run(const DifferenceRow<double>& row) { HWY_DYNAMIC_DISPATCH(difference_f64)(row); }
void run(const LimiterRow<float>& row) { HWY_DYNAMIC_DISPATCH(bound_f32)(row); }
void run(const LimiterRow<double>& row) { HWY_DYNAMIC_DISPATCH(bound_f64)(row); }

}  // namespace taut::scheme
#endif
