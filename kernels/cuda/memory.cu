// Passes over plain device memory.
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
    throw Failure(std::string(error.what()) + ", while reducing");
  } catch (const std::bad_alloc&) {
    throw OutOfMemory("out of memory, while reducing");
  }
}

/// Reduces `of(0)`, `of(1)`, ... and waits for the result.
template <class Of, class Result, class Join>
Result reduce_each(std::size_t count, Of of, Result nothing, Join join, cudaStream_t stream) {
  const thrust::counting_iterator<std::int64_t> first(0);
  return with_thrust(stream, [&](const auto& policy) {
    return thrust::transform_reduce(policy, first, first + static_cast<std::int64_t>(count), of, nothing,
                                    join);
  });
}

TAUT_HOST_DEVICE bool of_one_number(const Share& a, const Share& b) { return a.k == b.k && a.job == b.job; }

struct JoinShares {
  TAUT_HOST_DEVICE Share operator()(const Share& a, const Share& b) const {
    return {of_one_number(a, b) ? joined(b.k, a.number, b.number) : b.number, b.k, b.job};
  }
};

/// After the scan, the last share of each number holds its sum.
struct KeepSum {
  const Share* first;
  const Share* last;
  double* sums;

  TAUT_HOST_DEVICE void operator()(std::int64_t index) const {
    const Share* share = first + index;
    if (share + 1 == last || !of_one_number(share[0], share[1])) {
      sums[share->job * kTallyCount + share->k] = share->number;
    }
  }
};

template <class T>
struct Range {
  T low;
  T high;
};

template <class T>
struct RangeOfNumber {
  const T* numbers;
  std::size_t columns;
  std::size_t pitch;
  Range<T> nothing;

  TAUT_HOST_DEVICE Range<T> operator()(std::size_t index) const {
    if (index % pitch >= columns) {
      return nothing;
    }
    const T number = read(numbers + index);
    return std::isfinite(number) ? Range<T>{number, number} : nothing;
  }
};

struct JoinRanges {
  template <class T>
  TAUT_HOST_DEVICE Range<T> operator()(Range<T> a, Range<T> b) const {
    return {std::fmin(a.low, b.low), std::fmax(a.high, b.high)};
  }
};

struct IndexIfOutside {
  KnotsView knots;
  const double* positions;
  std::size_t stride;
  std::size_t count;

  TAUT_HOST_DEVICE std::size_t operator()(std::size_t index) const {
    return is_outside(knots, read(positions + index * stride) - knots.origin) ? index : count;
  }
};

struct Least {
  TAUT_HOST_DEVICE std::size_t operator()(std::size_t a, std::size_t b) const { return a < b ? a : b; }
};

constexpr unsigned kFillThreads = 256;
constexpr unsigned kQuadsAThread = 8;

__global__ void __launch_bounds__(kFillThreads) fill_kernel(const FillJob* __restrict__ jobs) {
  const FillJob job = jobs[blockIdx.y];
  for (unsigned k = 0; k < kQuadsAThread; ++k) {
    const std::size_t quad = (std::size_t{blockIdx.x} * kQuadsAThread + k) * kFillThreads + threadIdx.x;
    if (quad < job.quads) {
      stream_quad(job.numbers + 4 * quad, {{0.7F, 0.8F, 0.9F, 1.1F}});
    }
  }
}

}  // namespace

template <class T>
std::pair<double, double> finite_range(const T* numbers, std::size_t columns, std::size_t rows,
                                       std::size_t pitch, cudaStream_t stream) {
  constexpr Range<T> kNothing{std::numeric_limits<T>::infinity(), -std::numeric_limits<T>::infinity()};
  const Range<T> range = reduce_each(rows * pitch, RangeOfNumber<T>{numbers, columns, pitch, kNothing},
                                     kNothing, JoinRanges(), stream);
  return {range.low, range.high};
}

template std::pair<double, double> finite_range(const float*, std::size_t, std::size_t, std::size_t,
                                                cudaStream_t);
template std::pair<double, double> finite_range(const double*, std::size_t, std::size_t, std::size_t,
                                                cudaStream_t);

std::size_t first_outside(const KnotsView& knots, const double* positions, std::size_t stride,
                          std::size_t count, cudaStream_t stream) {
  return reduce_each(count, IndexIfOutside{knots, positions, stride, count}, count, Least(), stream);
}

std::vector<Tally<double>> collect(const Shares& shares, Queue& queue, cudaStream_t stream) {
  auto* const first = static_cast<Share*>(shares.memory.get());
  Share* const last = first + kTallyCount * shares.warps;
  auto* const sums = reinterpret_cast<double*>(last);
  // Not reduce_by_key, which takes no notice of a launch that fails.
  with_thrust(stream, [&](const auto& policy) {
    thrust::inclusive_scan(policy, first, last, first, JoinShares());
    thrust::for_each_n(policy, thrust::counting_iterator<std::int64_t>(0), last - first,
                       KeepSum{first, last, sums});
  });
  std::vector<Tally<double>> tallies(shares.jobs);
  queue.copy(tallies.data(), sums, tallies.size() * sizeof(Tally<double>));
  queue.wait();
  return tallies;
}

Launch<FillJob> fill_launch(const FillJob& job) {
  return {fill_kernel, kFillThreads, divide_up<std::size_t>(job.quads, kFillThreads * kQuadsAThread)};
}

}  // namespace taut::kernels::cuda
