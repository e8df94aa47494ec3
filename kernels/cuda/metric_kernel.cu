// Derivatives on the ground, from those along a raster's own axes. A warp takes a piece of one row.
#include "cuda/warp.cuh"

namespace taut::kernels::cuda {
namespace {

constexpr WarpLayout kLayout{.warps_a_block = 4, .numbers_a_warp = 8 * kWarp};

template <class T>
__global__ void __launch_bounds__(kLayout.warps_a_block* kWarp)
    convert_rows(const MetricJob<T>* __restrict__ jobs) {
  const MetricJob<T>& job = jobs[blockIdx.y];
  const WarpTile tile({kLayout.warps_a_block, kLayout.numbers_a_warp},
                      {.rows = job.rows, .columns = job.columns});
  if (!tile.is_idle()) {
    convert_row<kWarp>(job, tile.row_begin, tile.first + tile.lane, tile.first + tile.count);
  }
}

}  // namespace

template <class T>
Kernel metric_kernel() {
  return {convert_rows<T>, kLayout};
}

template Kernel metric_kernel<float>();
template Kernel metric_kernel<double>();

}  // namespace taut::kernels::cuda
