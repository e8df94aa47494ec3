// Scattered points. Each has a patch of its own, so they run as scalar code: a vector would need a gather
// for every coefficient.
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include "core/choose.hpp"
#include "cpu/cpu.hpp"

namespace taut::kernels::cpu {
namespace {

template <int N, int Dim, int Capacity, class T>
void sample_points(const PointJob<T>& job, std::size_t begin, std::size_t end) {
  const unsigned wanted = job.targets.wanted();
  for (std::size_t index = begin; index < end; ++index) {
    sample_point<N, Dim, Capacity>(job, wanted, index);
  }
}

}  // namespace

template <class T>
void sample(std::span<const PointJob<T>> jobs) {
  tbb::parallel_for(std::size_t{0}, jobs.size(), [&](std::size_t index) {
    const PointJob<T>& job = jobs[index];
    const auto kernel = choose_point_kernel(job.form, job.targets, [](auto n, auto dim, auto capacity) {
      return &sample_points<n, dim, capacity, T>;
    });
    tbb::parallel_for(tbb::blocked_range<std::size_t>(0, job.count, 1024),
                      [&](const auto& points) { kernel(job, points.begin(), points.end()); });
  });
}

template void sample(std::span<const PointJob<float>>);
template void sample(std::span<const PointJob<double>>);

}  // namespace taut::kernels::cpu
