// The general dense kernel: any fields of any form. Vectors go out through shared memory, so that a warp's
// stores fill whole sectors.
#include "core/choose.hpp"
#include "cuda/jet_walk.cuh"

namespace taut::kernels::cuda {
namespace {

/// Writes the warp's samples of one row.
template <class T>
struct RowWriter {
  const Targets<T>& targets;
  const Seat& seat;
  T* woven;  ///< Shared memory for a vector from each lane.
  int row;

  TAUT_DEVICE void operator()(int field, T number) const {
    if (seat.lane < seat.count) {
      __stcs(targets.data[field] + row * targets.pitch[field] + seat.first + seat.lane, number);
    }
  }

  TAUT_DEVICE void operator()(int field, const Vector<T>& vector) const {
    constexpr int kSize = Quad<T>::kSize;
    T* to = targets.data[field] + row * targets.pitch[field] + 3 * seat.first;
    __syncwarp();
    woven[3 * seat.lane] = vector.x;
    woven[3 * seat.lane + 1] = vector.y;
    woven[3 * seat.lane + 2] = vector.z;
    __syncwarp();
    if (seat.count == kWarp && has_aligned_rows(targets.data[field], targets.pitch[field])) {
#pragma unroll
      for (int first = 0; first < 3 * kWarp; first += kWarp * kSize) {
        if (const int k = first + seat.lane * kSize; k < 3 * kWarp) {
          stream_quad(to + k, *reinterpret_cast<const Quad<T>*>(woven + k));
        }
      }
      return;
    }
#pragma unroll 1
    for (int k = seat.lane; k < 3 * seat.count; k += kWarp) {
      __stcs(to + k, woven[k]);
    }
  }
};

template <class T, int N, int Dim, int ItsFamily>
__global__ void __launch_bounds__(kJetWarps* kWarp) jet_kernel(const DenseJob<T>* __restrict__ jobs) {
  __shared__ Quad<T> woven[kJetWarps][3 * kWarp / Quad<T>::kSize];
  const DenseJob<T>& job = jobs[blockIdx.y];
  const Seat seat(kJetWarps, job.columns, kWarp, job.rows);
  if (seat.is_idle()) {
    return;
  }
  walk_jets<N, Dim, ItsFamily>(
      job, seat, [&](int row, const Stretch& /*stretch*/, const SurfaceJet<T, N, Dim>& germ) {
        const RowWriter<T> put{job.request.targets, seat, woven[seat.warp][0].at, row};
        put_derivatives(germ, job.wanted, job.request.low, job.request.high, put);
        put_geometry(germ, job.wanted, put);
      });
}

}  // namespace

template <class T>
Launch<DenseJob<T>> jet_launch(const DenseJob<T>& job) {
  return choose<kTensor, kCoons, kWide>(family_of(job.form), [&](auto chosen) {
    return choose_germ(job.request.order, job.form.dimension, [&](auto n, auto dim) {
      return warps_over(jet_kernel<T, decltype(n)::value, decltype(dim)::value, decltype(chosen)::value>,
                        kJetWarps, job.columns, kWarp, job.rows);
    });
  });
}

template Launch<DenseJob<float>> jet_launch(const DenseJob<float>&);
template Launch<DenseJob<double>> jet_launch(const DenseJob<double>&);

}  // namespace taut::kernels::cuda
