// Dense kernels that store no samples. Each thread keeps the statistics of its own in registers, and each
// warp stores one partial result.
#include "core/forms/choose.hpp"
#include "cuda/jet_walk.cuh"
#include "cuda/value_walk.cuh"

namespace taut::kernels::cuda {
namespace {

/// Lane k merges statistic k of every lane.
template <int Warps, class T>
TAUT_DEVICE void store_partial(const DenseStatsJob<T>& job, const WarpTile& tile, const Stats<T>& stats) {
  __shared__ T numbers[Warps][kStatisticCount][kWarp + 1];  // The odd pitch spreads a column over the banks.
#pragma unroll
  for (int k = 0; k < kStatisticCount; ++k) {
    numbers[tile.warp][k][tile.lane] = stats.of[k];
  }
  __syncwarp();
  if (const int k = tile.lane; k < kStatisticCount) {
    T all = identity_of(k);
    for (int lane = 0; lane < kWarp; ++lane) {
      all = merged(k, numbers[tile.warp][k][lane], all);
    }
    job.partials[k * job.pitch + tile.number] = {all, k, static_cast<int>(job.surface)};
  }
}

/// A job has a place for each warp of its own blocks. Its launch may have more blocks, for a larger job.
template <class T>
TAUT_DEVICE void store_identity(const DenseStatsJob<T>& job, const WarpTile& tile) {
  if (const int k = tile.lane; k < kStatisticCount && tile.number < job.warps) {
    job.partials[k * job.pitch + tile.number] = {identity_of(k), k, static_cast<int>(job.surface)};
  }
}

/// Heights and overshoots of the commonest forms. Down a patch a column stays in one cell, so only its least
/// and its greatest sample matter.
template <class T, class K>
__global__ void __launch_bounds__(kValueWarps* kWarp)
    range_kernel(const DenseStatsJob<T>* __restrict__ jobs) {
  using Walker = ValueWalker<T, K>;
  const DenseStatsJob<T>& job = jobs[blockIdx.y];
  const WarpTile tile(value_layout<T>(1), job.extent);
  if (tile.is_idle()) {
    return store_identity(job, tile);
  }
  RowWeights<T> weights(job.y[0], tile.row_begin);
  Stats<T> stats;
  const auto clamped = [&](T height) {
    return K::kClamped ? clamp_or_nan(height, job.request.low, job.request.high) : height;
  };
  const bool overshoots = (job.inputs.groups & kOvershoots) != 0;
  T least = NAN;
  T most = NAN;
  Walker walker(job, tile, true);
  walker.walk([&](const SpanRun& run, int begin, int end) {
    T ends[Walker::kOwned][2];
    for (auto& pair : ends) {
      pair[0] = pair[1] = NAN;
    }
#pragma unroll 8
    for (int row = begin; row < end; ++row, ++weights) {
      const FourNumbers<T> here = *weights;
#pragma unroll
      for (int q = 0; q < Walker::kOwned; ++q) {
        const T height = walker.sum(q, here, row - begin, walker.row(q, 0));
        ends[q][0] = std::fmin(ends[q][0], height);
        ends[q][1] = std::fmax(ends[q][1], height);
      }
    }
#pragma unroll
    for (int q = 0; q < Walker::kOwned; ++q) {
      least = std::fmin(least, ends[q][0]);
      most = std::fmax(most, ends[q][1]);
    }
#pragma unroll
    for (int q = 0; overshoots && q < Walker::kOwned; ++q) {
      T low = 0;
      T high = 0;
      job.inputs.corners.find(walker.span(q), run.span, low, high);
      stats.take_overshoots(clamped(ends[q][0]), clamped(ends[q][1]), low, high);
    }
  });
  stats.take_heights(clamped(least), clamped(most));
  store_partial<kValueWarps>(job, tile, stats);
}

/// Anything of any form.
template <class T, int N, int Dim, int ItsFamily>
__global__ void __launch_bounds__(kJetWarps* kWarp) stats_kernel(const DenseStatsJob<T>* __restrict__ jobs) {
  const DenseStatsJob<T>& job = jobs[blockIdx.y];
  const WarpTile tile(jet_layout(), job.extent);
  if (tile.is_idle()) {
    return store_identity(job, tile);
  }
  const StatsInputs<T> inputs = job.inputs;
  const int column = tile.first + min(tile.lane, tile.count - 1);
  const int span_x = job.x[0].runs[run_index(job.x[0], column)].span;
  int span_y = -1;
  T low = 0;
  T high = 0;
  Stats<T> stats;
  walk_jets<N, Dim, ItsFamily>(
      job, tile, [&](int row, const SpanRun& run, const SurfaceJet<T, N, Dim>& surface) {
        if constexpr (Dim == 1) {
          const T height = clamp_or_nan(surface.of[0].d[kValue], job.request.low, job.request.high);
          stats.take_height(height);
          if ((inputs.groups & kOvershoots) != 0) {
            if (span_y != run.span) {
              span_y = run.span;
              inputs.corners.find(span_x, span_y, low, high);
            }
            stats.take_overshoot(height, low, high);
          }
          if (N == 0 && (inputs.groups & kErrors) != 0) {
            stats.take_error(height - read(inputs.reference + row * inputs.reference_pitch + column));
          }
        }
        if constexpr (N == 2) {
          const FourNumbers<T> numbers(&inputs.rows[row].width);
          const RowFootprint<T> mark{numbers[0], numbers[1], numbers[2], numbers[3]};
          const Footprint<T> at{read(inputs.widths + column),
                                mark.width,
                                mark.per_x,
                                mark.per_y,
                                read(inputs.weights + column) * mark.weight,
                                inputs.noise};
          stats.take_shape(surface, at);
          if (Dim == 1 && (inputs.groups & kSlopes) != 0) {
            stats.take_slopes(surface.of[0], at);
          }
        }
      });
  store_partial<kJetWarps>(job, tile, tile.lane < tile.count ? stats : Stats<T>());
}

}  // namespace

template <class T>
Kernel stats_kernel_for(const FormView<T>& form, unsigned groups) {
  const LayerView<T>& layer = form.base;
  const bool hermite = layer.is_bicubic() && layer.x.stride == 2;
  const bool coons = layer.x.order == 2 && layer.edges_x.shape.is_cubic() && layer.edges_y.shape.is_cubic();
  if (groups < kErrors && !form.rational && !form.is_blend() && (hermite || coons)) {
    return {hermite ? range_kernel<T, HermiteShape> : range_kernel<T, CubicCoonsShape>, value_layout<T>(1)};
  }
  return choose<kTensor, kCoons, kWide>(family_of(form), [&](auto family) {
    constexpr int kFamily = decltype(family)::value;
    const auto kernel = order_needed(groups) == 0 ? stats_kernel<T, 0, 1, kFamily>
                        : form.dimension == 1     ? stats_kernel<T, 2, 1, kFamily>
                                                  : stats_kernel<T, 2, 3, kFamily>;
    return Kernel(kernel, jet_layout());
  });
}

template Kernel stats_kernel_for(const FormView<float>&, unsigned);
template Kernel stats_kernel_for(const FormView<double>&, unsigned);

}  // namespace taut::kernels::cuda
