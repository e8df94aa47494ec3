// Passes over plain memory, compiled once for each SIMD target.
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/parallel_reduce.h>

#include <algorithm>
#include <cstring>
#include <limits>
#include <type_traits>

#include "cpu/cache_line.hpp"
#include "cpu/cpu.hpp"
#include "cpu/kernels.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/memory_simd.cpp"
#include <hwy/foreach_target.h>
// The rest of Highway must follow foreach_target.h.
#include <hwy/cache_control.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace taut::kernels::cpu::HWY_NAMESPACE {

#include "cpu/pack.inl"

template <class T>
std::pair<T, T> range_of(std::span<const T> numbers) {
  using V = Pack<T>;
  V low(std::numeric_limits<T>::infinity());
  V high = -low;
  const auto take = [&](V number) HWY_ATTR {
    const V finite = number + V(0) * number;  // An infinity becomes NaN, which the comparisons pass over.
    low = lesser(finite, low);
    high = greater(finite, high);
  };
  const std::size_t whole = numbers.size() / V::kLanes * V::kLanes;
  for (std::size_t i = 0; i < whole; i += V::kLanes) {
    take(V::load(&numbers[i]));
  }
  for (const T number : numbers.subspan(whole)) {
    take(V(number));
  }
  const typename V::Tag tag;
  return {hn::GetLane(hn::MinOfLanes(tag, low.lanes)), hn::GetLane(hn::MaxOfLanes(tag, high.lanes))};
}

std::pair<float, float> range_f32(std::span<const float> numbers) { return range_of(numbers); }
std::pair<double, double> range_f64(std::span<const double> numbers) { return range_of(numbers); }

/// Not zeros, which some processors clear without moving any data.
void fill_lines(std::byte* memory, std::size_t bytes, FillMethod method) {
  using V = Pack<float>;
  auto* to = reinterpret_cast<float*>(memory);
  const float* end = to + bytes / sizeof(float);
  if (method == FillMethod::library) {
    std::memset(memory, 0x3F, bytes);
  } else if (method == FillMethod::stores) {
    for (; to < end; to += V::kLanes) {
      V(0.7).store(to);
    }
  } else if (method == FillMethod::prefetched_stores) {
    for (constexpr std::ptrdiff_t kAhead = 1024; to < end; to += V::kLanes) {
      prefetch_line(to + std::min(kAhead, end - to));
      V(0.7).store(to);
    }
  } else {
    for (; to < end; to += V::kLanes) {
      V(0.7).stream(to);
    }
    hwy::FlushStream();
  }
}

const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace taut::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace taut::kernels::cpu {

HWY_EXPORT(range_f32);
HWY_EXPORT(range_f64);
HWY_EXPORT(fill_lines);
HWY_EXPORT(target_name);

template <class T>
std::pair<T, T> finite_range(std::span<const T> numbers) {
  using Range = std::pair<T, T>;
  constexpr T kInfinity = std::numeric_limits<T>::infinity();
  const auto merge = [](Range a, Range b) {
    return Range(std::min(a.first, b.first), std::max(a.second, b.second));
  };
  const auto scan = [&](const tbb::blocked_range<std::size_t>& part, Range before) {
    if constexpr (std::is_same_v<T, float>) {
      return merge(before, HWY_DYNAMIC_DISPATCH(range_f32)(numbers.subspan(part.begin(), part.size())));
    } else {
      return merge(before, HWY_DYNAMIC_DISPATCH(range_f64)(numbers.subspan(part.begin(), part.size())));
    }
  };
  return tbb::parallel_reduce(tbb::blocked_range<std::size_t>(0, numbers.size(), 1U << 16U),
                              Range(kInfinity, -kInfinity), scan, merge);
}

template std::pair<float, float> finite_range(std::span<const float>);
template std::pair<double, double> finite_range(std::span<const double>);

void fill(std::span<std::byte> memory, FillMethod method) {
  constexpr std::size_t kLine = 64;
  tbb::parallel_for(
      tbb::blocked_range<std::size_t>(0, memory.size() / kLine, 1U << 14U), [&](const auto& lines) {
        HWY_DYNAMIC_DISPATCH(fill_lines)(&memory[lines.begin() * kLine], lines.size() * kLine, method);
      });
  std::ranges::fill(memory.last(memory.size() % kLine), std::byte{0x3F});
}

std::string_view simd_target() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace taut::kernels::cpu
#endif
