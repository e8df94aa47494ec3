// Passes over plain device memory.
#include <thrust/execution_policy.h>
#include <thrust/iterator/counting_iterator.h>
#include <thrust/system_error.h>
#include <thrust/transform_reduce.h>

#include <cstdint>
#include <limits>
#include <new>
#include <string>

#include "cuda/warp.cuh"

namespace taut::kernels::cuda {
namespace {

/// Reduces `of(0)`, `of(1)`, ... in the stream's order, and waits for the result.
template <class Of, class Result, class Join>
Result reduce_each(std::size_t count, Of of, Result nothing, Join join,
                   [[maybe_unused]] cudaStream_t stream) {
#if THRUST_DEVICE_SYSTEM == THRUST_DEVICE_SYSTEM_CUDA
  const auto policy = thrust::cuda::par.on(stream);
#else
  const auto policy = thrust::device;
#endif
  const thrust::counting_iterator<std::int64_t> first(0);
  try {
    return thrust::transform_reduce(policy, first, first + static_cast<std::int64_t>(count), of, nothing,
                                    join);
  } catch (const thrust::system_error& error) {
    static_cast<void>(cudaGetLastError());
    throw Failure(std::string(error.what()) + ", while reducing");
  } catch (const std::bad_alloc&) {
    throw OutOfMemory("out of memory, while reducing");
  }
}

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

  TAUT_SHARED Range<T> operator()(std::size_t index) const {
    if (index % pitch >= columns) {
      return nothing;
    }
    const T number = read(numbers + index);
    return std::isfinite(number) ? Range<T>{number, number} : nothing;
  }
};

struct JoinRanges {
  template <class T>
  TAUT_SHARED Range<T> operator()(Range<T> a, Range<T> b) const {
    return {std::fmin(a.low, b.low), std::fmax(a.high, b.high)};
  }
};

struct IndexIfOutside {
  KnotsView knots;
  const double* positions;
  std::size_t stride;
  std::size_t count;

  TAUT_SHARED std::size_t operator()(std::size_t index) const {
    return is_outside(knots, read(positions + index * stride) - knots.origin) ? index : count;
  }
};

struct Least {
  TAUT_SHARED std::size_t operator()(std::size_t a, std::size_t b) const { return a < b ? a : b; }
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

Launch<FillJob> fill_launch(const FillJob& job) {
  return {fill_kernel, kFillThreads, divide_up<std::size_t>(job.quads, kFillThreads * kQuadsAThread)};
}

}  // namespace taut::kernels::cuda
