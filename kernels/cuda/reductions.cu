// Reductions over plain device memory.
#include <thrust/execution_policy.h>
#include <thrust/for_each.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/scan.h>
#include <thrust/system_error.h>
#include <thrust/transform_reduce.h>

#include <cstdint>
#include <limits>
#include <new>
#include <string>

#include "cuda/warp.cuh"

namespace taut::kernels::cuda {
namespace {

/// Returns `work(policy)`, for a Thrust policy that keeps the stream's order.
template <class Work>
auto with_thrust([[maybe_unused]] cudaStream_t stream, Work work) {
#if THRUST_DEVICE_SYSTEM == THRUST_DEVICE_SYSTEM_CUDA
  const auto policy = thrust::cuda::par.on(stream);
#else
  const auto policy = thrust::device;
#endif
  try {
    return work(policy);
  } catch (const thrust::system_error& error) {
    static_cast<void>(cudaGetLastError());
    throw DeviceFailure(std::string(error.what()) + ", while reducing");
  } catch (const std::bad_alloc&) {
    throw OutOfDeviceMemory("out of memory, while reducing");
  }
}

/// Reduces `of(0)`, `of(1)`, ... and waits for the result.
template <class Of, class Result, class Join>
Result reduce_each(std::size_t count, Of of, Result nothing, Join merge, cudaStream_t stream) {
  const thrust::counting_iterator<std::int64_t> first(0);
  return with_thrust(stream, [&](const auto& policy) {
    return thrust::transform_reduce(policy, first, first + static_cast<std::int64_t>(count), of, nothing,
                                    merge);
  });
}

TAUT_HOST_DEVICE bool of_one_statistic(const PartialStat& a, const PartialStat& b) {
  return a.k == b.k && a.job == b.job;
}

struct MergePartials {
  TAUT_HOST_DEVICE PartialStat operator()(const PartialStat& a, const PartialStat& b) const {
    return {of_one_statistic(a, b) ? merged(b.k, a.number, b.number) : b.number, b.k, b.job};
  }
};

/// After the scan, the last partial result of each statistic holds its sum.
struct KeepSum {
  const PartialStat* first;
  const PartialStat* last;
  double* sums;

  TAUT_HOST_DEVICE void operator()(std::int64_t index) const {
    const PartialStat* partial = first + index;
    if (partial + 1 == last || !of_one_statistic(partial[0], partial[1])) {
      sums[partial->job * kStatisticCount + partial->k] = partial->number;
    }
  }
};

template <class T>
struct MinMax {
  T low;
  T high;
};

template <class T>
struct RangeOfNumber {
  const T* numbers;
  MinMax<T> nothing;

  TAUT_HOST_DEVICE MinMax<T> operator()(std::size_t index) const {
    const T number = read(numbers + index);
    return std::isfinite(number) ? MinMax<T>{number, number} : nothing;
  }
};

struct JoinRanges {
  template <class T>
  TAUT_HOST_DEVICE MinMax<T> operator()(MinMax<T> a, MinMax<T> b) const {
    return {std::fmin(a.low, b.low), std::fmax(a.high, b.high)};
  }
};

struct IndexIfOutside {
  Domain domain;
  PositionList positions;
  std::size_t count;

  TAUT_HOST_DEVICE std::size_t operator()(std::size_t index) const {
    return domain.excludes(positions[index]) ? index : count;
  }
};

struct Least {
  TAUT_HOST_DEVICE std::size_t operator()(std::size_t a, std::size_t b) const { return a < b ? a : b; }
};

}  // namespace

template <class T>
FiniteRange finite_range(std::span<const T> numbers, cudaStream_t stream) {
  constexpr MinMax<T> kNothing{std::numeric_limits<T>::infinity(), -std::numeric_limits<T>::infinity()};
  const MinMax<T> range =
      reduce_each(numbers.size(), RangeOfNumber<T>{numbers.data(), kNothing}, kNothing, JoinRanges(), stream);
  return {range.low, range.high};
}

template FiniteRange finite_range(std::span<const float>, cudaStream_t);
template FiniteRange finite_range(std::span<const double>, cudaStream_t);

std::size_t first_outside(Domain domain, PositionList positions, std::size_t count, cudaStream_t stream) {
  return reduce_each(count, IndexIfOutside{domain, positions, count}, count, Least(), stream);
}

std::vector<Stats<double>> merge_partials(const PartialStats& partials, Queue& queue) {
  const CurrentGpu current(queue.gpu());
  auto* const first = static_cast<PartialStat*>(partials.memory.get());
  PartialStat* const last = first + kStatisticCount * partials.warps;
  auto* const sums = reinterpret_cast<double*>(last);
  // Not reduce_by_key, which takes no notice of a launch that fails.
  with_thrust(stream_of(queue), [&](const auto& policy) {
    thrust::inclusive_scan(policy, first, last, first, MergePartials());
    thrust::for_each_n(policy, thrust::counting_iterator<std::int64_t>(0), last - first,
                       KeepSum{first, last, sums});
  });
  std::vector<Stats<double>> all_stats(partials.jobs);
  queue.copy(all_stats.data(), sums, all_stats.size() * sizeof(Stats<double>));
  queue.wait();
  return all_stats;
}

}  // namespace taut::kernels::cuda
