// The general dense kernel: any fields of any form. Vectors go out through shared memory, so that a warp's
// stores fill whole sectors.
#include "core/forms/choose.hpp"
#include "cuda/jet_walk.cuh"

namespace taut::kernels::cuda {
namespace {

/// Writes the warp's samples of one row.
template <class T>
struct RowWriter {
  const Targets<T>& targets;
  const WarpTile& tile;
  T* interleaved;  ///< Shared memory for a vector from each lane.
  std::size_t row;

  TAUT_DEVICE void operator()(int field, T number) const {
    if (tile.lane < tile.count) {
      __stcs(targets.data[field] + row * targets.pitch[field] + tile.offset + tile.lane, number);
    }
  }

  TAUT_DEVICE void operator()(int field, const Vector<T>& vector) const {
    constexpr int kSize = Quad<T>::kSize;
    T* to = targets.data[field] + row * targets.pitch[field] + 3 * tile.offset;
    __syncwarp();
    interleaved[3 * tile.lane] = vector.x;
    interleaved[3 * tile.lane + 1] = vector.y;
    interleaved[3 * tile.lane + 2] = vector.z;
    __syncwarp();
    if (tile.count == kWarp && has_aligned_rows(targets.data[field], targets.pitch[field])) {
#pragma unroll
      for (int first = 0; first < 3 * kWarp; first += kWarp * kSize) {
        if (const int k = first + tile.lane * kSize; k < 3 * kWarp) {
          stream_quad(to + k, *reinterpret_cast<const Quad<T>*>(interleaved + k));
        }
      }
      return;
    }
#pragma unroll 1
    for (int k = tile.lane; k < 3 * tile.count; k += kWarp) {
      __stcs(to + k, interleaved[k]);
    }
  }
};

template <class T, int N, int Dim, int ItsFamily>
__global__ void __launch_bounds__(kJetWarps* kWarp)
    jet_kernel(const DenseJob<T>* __restrict__ jobs, const __grid_constant__ Call<T> call) {
  __shared__ Quad<T> interleaved[kJetWarps][3 * kWarp / Quad<T>::kSize];
  const DenseJob<T>& job = jobs[blockIdx.y];
  const WarpTile tile(jet_layout(), call.block);
  if (tile.is_idle()) {
    return;
  }
  const std::size_t row_shift = call.target_row(job.surface, 0);
  walk_jets<N, Dim, ItsFamily>(
      job, tile, [&](int row, const SpanRun& /*run*/, const SurfaceJet<T, N, Dim>& surface) {
        const RowWriter<T> put{call.targets, tile, interleaved[tile.warp][0].at, row_shift + row};
        put_derivatives(surface, job.wanted, job.request.low, job.request.high, put);
        put_geometry(surface, job.wanted, put);
      });
}

}  // namespace

template <class T>
Kernel jet_kernel_for(const FormView<T>& form, int order) {
  return choose<kTensor, kCoons, kWide>(family_of(form), [&](auto family) {
    return choose_jet(order, form.dimension, [&](auto n, auto dim) {
      return Kernel(jet_kernel<T, decltype(n)::value, decltype(dim)::value, decltype(family)::value>,
                    jet_layout());
    });
  });
}

template Kernel jet_kernel_for(const FormView<float>&, int);
template Kernel jet_kernel_for(const FormView<double>&, int);

}  // namespace taut::kernels::cuda
