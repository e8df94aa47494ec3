// Trims: a thread for each sample. A warp's samples share a row, and so read the same edges.
#include "cuda/warp.cuh"

namespace taut::kernels::cuda {
namespace {

constexpr int kWarps = 4;

template <class T>
__global__ void __launch_bounds__(kWarps* kWarp)
    blank_trimmed(const SurfaceTrim* __restrict__ trims, const __grid_constant__ Call<T> call) {
  const SurfaceTrim& trim = trims[blockIdx.y];
  const Block& block = call.block;
  const auto pitch = round_up<std::size_t>(block.columns, kWarp);
  const std::size_t row = block.row + thread_index(kWarps) / pitch;
  const std::size_t column = thread_index(kWarps) % pitch;
  if (row < block.row + block.rows && column < block.columns && !trim.job.keeps(row, block.column + column)) {
    trim.job.blank(call.targets, call.target_row(trim.surface, row), column, 1);
  }
}

}  // namespace

template <class T>
Kernel trim_kernel() {
  return {blank_trimmed<T>, {kWarps}};
}

template Kernel trim_kernel<float>();
template Kernel trim_kernel<double>();

}  // namespace taut::kernels::cuda
