// Dense kernels that store no samples. Each thread tallies its own in registers, and each warp leaves one
// share of its job's tally.
#include "core/choose.hpp"
#include "cuda/jet_walk.cuh"
#include "cuda/value_walk.cuh"

namespace taut::kernels::cuda {
namespace {

/// Lane k joins number k of every lane's tally.
template <int Warps, class T>
TAUT_DEVICE void leave_share(const DenseTallyJob<T>& job, const Seat& seat, const Tally<T>& tally) {
  __shared__ T numbers[Warps][kTallyCount][kWarp + 1];  // The odd pitch spreads a column over the banks.
#pragma unroll
  for (int k = 0; k < kTallyCount; ++k) {
    numbers[seat.warp][k][seat.lane] = tally.of[k];
  }
  __syncwarp();
  if (const int k = seat.lane; k < kTallyCount) {
    T all = nothing_tallied(k);
    for (int lane = 0; lane < kWarp; ++lane) {
      all = joined(k, numbers[seat.warp][k][lane], all);
    }
    job.shares[k * job.pitch + seat.number] = {all, k, job.number};
  }
}

/// A job has a place for each warp of its own blocks. Its launch may have more blocks, for a larger job.
template <class T>
TAUT_DEVICE void leave_no_share(const DenseTallyJob<T>& job, const Seat& seat) {
  if (const int k = seat.lane; k < kTallyCount && seat.number < job.warps) {
    job.shares[k * job.pitch + seat.number] = {nothing_tallied(k), k, job.number};
  }
}

/// Heights and overshoots of the commonest forms. Down a patch a column stays in one cell, so only its least
/// and its greatest sample matter.
template <class T, class K>
__global__ void __launch_bounds__(kValueWarps* kWarp)
    range_kernel(const DenseTallyJob<T>* __restrict__ jobs) {
  using Walker = ValueWalker<T, K>;
  const DenseTallyJob<T>& job = jobs[blockIdx.y];
  const DenseJob<T>& dense = job.dense;
  const Seat seat(kValueWarps, dense.columns, Walker::kPerWarp, dense.rows);
  if (seat.is_idle()) {
    return leave_no_share(job, seat);
  }
  RowWeights<T> weights(dense.y[0], seat.row_begin);
  Tally<T> tally;
  const auto clamped = [&](T height) {
    return K::kClamped ? confine(height, dense.request.low, dense.request.high) : height;
  };
  const bool overshoots = (job.gauges.gathered & kOvershoots) != 0;
  T least = NAN;
  T most = NAN;
  Walker walker(dense, seat, true);
  walker.walk([&](const Stretch& stretch, int begin, int end) {
    T ends[Walker::kOwned][2];
    for (auto& pair : ends) {
      pair[0] = pair[1] = NAN;
    }
#pragma unroll 8
    for (int row = begin; row < end; ++row, ++weights) {
      const Four<T> here = *weights;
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
      job.gauges.corners.find(walker.span(q), stretch.span, low, high);
      tally.take_overshoots(clamped(ends[q][0]), clamped(ends[q][1]), low, high);
    }
  });
  tally.take_heights(clamped(least), clamped(most));
  leave_share<kValueWarps>(job, seat, tally);
}

/// Anything of any form.
template <class T, int N, int Dim, int ItsFamily>
__global__ void __launch_bounds__(kJetWarps* kWarp) tally_kernel(const DenseTallyJob<T>* __restrict__ jobs) {
  const DenseTallyJob<T>& job = jobs[blockIdx.y];
  const DenseJob<T>& dense = job.dense;
  const Seat seat(kJetWarps, dense.columns, kWarp, dense.rows);
  if (seat.is_idle()) {
    return leave_no_share(job, seat);
  }
  const Gauges<T> gauges = job.gauges;
  const int column = seat.first + min(seat.lane, seat.count - 1);
  const int span_x = dense.x[0].stretches[stretch_number(dense.x[0], column)].span;
  int span_y = -1;
  T low = 0;
  T high = 0;
  Tally<T> tally;
  walk_jets<N, Dim, ItsFamily>(
      dense, seat, [&](int row, const Stretch& stretch, const SurfaceJet<T, N, Dim>& germ) {
        if constexpr (Dim == 1) {
          const T height = confine(germ.of[0].d[kValue], dense.request.low, dense.request.high);
          tally.take_height(height);
          if ((gauges.gathered & kOvershoots) != 0) {
            if (span_y != stretch.span) {
              span_y = stretch.span;
              gauges.corners.find(span_x, span_y, low, high);
            }
            tally.take_overshoot(height, low, high);
          }
          if (N == 0 && (gauges.gathered & kErrors) != 0) {
            tally.take_error(height - read(gauges.reference + row * gauges.reference_pitch + column));
          }
        }
        if constexpr (N == 2) {
          const Four<T> numbers(&gauges.rows[row].width);
          const RowMark<T> mark{numbers[0], numbers[1], numbers[2], numbers[3]};
          const Footprint<T> at{read(gauges.widths + column),
                                mark.width,
                                mark.per_x,
                                mark.per_y,
                                read(gauges.weights + column) * mark.weight,
                                gauges.noise};
          tally.take_shape(germ, at);
          if (Dim == 1 && (gauges.gathered & kSlopes) != 0) {
            tally.take_slopes(germ.of[0], at);
          }
        }
      });
  leave_share<kJetWarps>(job, seat, seat.lane < seat.count ? tally : Tally<T>());
}

}  // namespace

template <class T>
Launch<DenseTallyJob<T>> tally_launch(const DenseTallyJob<T>& job) {
  const DenseJob<T>& dense = job.dense;
  const FormView<T>& form = dense.form;
  const LayerView<T>& layer = form.base;
  const bool hermite = layer.is_bicubic() && layer.x.stride == 2;
  const bool coons = layer.x.order == 2 && layer.edges_x.shape.is_cubic() && layer.edges_y.shape.is_cubic();
  if (job.gauges.gathered < kErrors && !form.rational && !form.is_blend() && (hermite || coons)) {
    return warps_over(hermite ? range_kernel<T, HermiteKind> : range_kernel<T, CubicCoonsKind>, kValueWarps,
                      dense.columns, kWarp * Quad<T>::kSize, dense.rows);
  }
  return choose<kTensor, kCoons, kWide>(family_of(form), [&](auto family) {
    constexpr int kFamily = decltype(family)::value;
    const auto kernel = dense.request.order == 0 ? tally_kernel<T, 0, 1, kFamily>
                        : form.dimension == 1    ? tally_kernel<T, 2, 1, kFamily>
                                                 : tally_kernel<T, 2, 3, kFamily>;
    return warps_over(kernel, kJetWarps, dense.columns, kWarp, dense.rows);
  });
}

template Launch<DenseTallyJob<float>> tally_launch(const DenseTallyJob<float>&);
template Launch<DenseTallyJob<double>> tally_launch(const DenseTallyJob<double>&);

}  // namespace taut::kernels::cuda
