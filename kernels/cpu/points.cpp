// Scattered points. Each has a patch of its own, so they run as scalar code: a vector would need a gather
// for every coefficient.
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_for.h>

#include <algorithm>
#include <array>

#include "core/choose.hpp"
#include "cpu/cpu.hpp"

namespace taut::kernels::cpu {
namespace {

/// Points are located a batch ahead of their sums, which gives their coefficients time to reach the cache.
constexpr std::size_t kBatch = 16;

/// Out of line, since it serves every kernel.
template <class T>
TAUT_SHARED_RARE void fetch_batch(const PointJob<T>& job, int channels, std::size_t first,
                                  std::span<Site> sites) {
  const LayerView<T>& layer = job.form.base;
  for (Site& site : sites) {
    site = locate_point(job, first++);
    const int column = layer.x.first[site.x.span];
    const int row = layer.y.first[site.y.span];
    for (int c = 0; c < channels; ++c) {
      for (int l = 0; l < layer.y.order; ++l) {
        __builtin_prefetch(layer.row(c, row + l) + column);
        __builtin_prefetch(layer.row(c, row + l) + column + layer.x.order - 1);
      }
      for (int side = 0; layer.is_coons() && side < 2; ++side) {
        const int across = side * layer.x.stride;
        __builtin_prefetch(layer.edges_x.numerator(c, row + across, site.x.span));
        __builtin_prefetch(layer.edges_x.denominator(row + across, site.x.span));
        __builtin_prefetch(layer.edges_y.numerator(c, column + across, site.y.span));
        __builtin_prefetch(layer.edges_y.denominator(column + across, site.y.span));
      }
    }
  }
}

template <int N, int Dim, int Capacity, class T>
void sample_points(const PointJob<T>& job, std::size_t begin, std::size_t end) {
  const unsigned wanted = job.targets.wanted();
  std::array<Site, kBatch> sites;
  for (std::size_t first = begin; first < end; first += kBatch) {
    const std::size_t count = std::min(kBatch, end - first);
    fetch_batch(job, Dim + (job.form.rational ? 1 : 0), first, {sites.data(), count});
    for (std::size_t k = 0; k < count; ++k) {
      sample_point<N, Dim, Capacity>(job, wanted, first + k, sites[k]);
    }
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
