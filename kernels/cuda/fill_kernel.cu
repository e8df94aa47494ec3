// The baseline for benchmarks: 16-byte stores, and nothing else.
#include "cuda/warp.cuh"

namespace taut::kernels::cuda {
namespace {

constexpr int kWarps = 8;
constexpr int kQuadsAThread = 8;

__global__ void __launch_bounds__(kWarps* kWarp) fill_quads(const FillJob* __restrict__ jobs) {
  const FillJob job = jobs[blockIdx.y];
  for (int k = 0; k < kQuadsAThread; ++k) {
    const std::size_t quad = (std::size_t{blockIdx.x} * kQuadsAThread + k) * (kWarps * kWarp) + threadIdx.x;
    if (quad < job.quads) {
      stream_quad(job.numbers + 4 * quad, {{0.7F, 0.8F, 0.9F, 1.1F}});
    }
  }
}

}  // namespace

Kernel fill_kernel() { return {fill_quads, {kWarps, kQuadsAThread * kWarp}}; }

}  // namespace taut::kernels::cuda
