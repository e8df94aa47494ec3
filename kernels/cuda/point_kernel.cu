// Scattered points and fix-ups: a thread for each sample, running the same code as the CPU.
#include "core/forms/choose.hpp"
#include "cuda/warp.cuh"

namespace taut::kernels::cuda {
namespace {

constexpr int kWarps = 4;

template <class T, int N, int Dim, int Capacity>
__global__ void __launch_bounds__(kWarps* kWarp)
    point_kernel(const ScatteredJob<T>* __restrict__ jobs, const __grid_constant__ Call<T> call) {
  const ScatteredJob<T>& job = jobs[blockIdx.y];
  if (const std::size_t column = thread_index(kWarps); column < call.block.columns) {
    const std::size_t index = call.block.column + column;
    sample_point<N, Dim, Capacity>(job.form, job.points.find(job.form.x, job.points.x, index),
                                   job.points.find(job.form.y, job.points.y, index), job.wanted, call.targets,
                                   call.target_row(job.surface, 0), column);
  }
}

/// The lanes of a warp share the samples of one site.
template <class T, int N, int Dim, int Capacity>
__global__ void __launch_bounds__(kWarps* kWarp)
    fixup_kernel(const FixupJob<T>* __restrict__ jobs, const __grid_constant__ Call<T> call) {
  const FixupJob<T>& job = jobs[blockIdx.y];
  const FixupView& fixups = job.fixups;
  if (const std::size_t site = thread_index(kWarps) / kWarp; site < fixups.count) {
    fixups.for_each_sample(
        site, call.block, threadIdx.x % kWarp, kWarp, [&](std::size_t row, std::size_t column) {
          sample_point<N, Dim, Capacity>(job.form, fixups.x.coords[column], fixups.y.coords[row], job.wanted,
                                         call.targets, call.target_row(job.surface, row),
                                         column - call.block.column);
        });
  }
}

}  // namespace

template <class T>
Kernel point_kernel_for(const FormView<T>& form, FieldSet fields) {
  return choose_point_kernel(form, fields, [](auto n, auto dim, auto capacity) {
    return Kernel(point_kernel<T, decltype(n)::value, decltype(dim)::value, decltype(capacity)::value>,
                  {kWarps});
  });
}

template <class T>
Kernel fixup_kernel_for(const FormView<T>& form, FieldSet fields) {
  return choose_point_kernel(form, fields, [](auto n, auto dim, auto capacity) {
    return Kernel(fixup_kernel<T, decltype(n)::value, decltype(dim)::value, decltype(capacity)::value>,
                  {kWarps});
  });
}

template Kernel point_kernel_for(const FormView<float>&, FieldSet);
template Kernel point_kernel_for(const FormView<double>&, FieldSet);
template Kernel fixup_kernel_for(const FormView<float>&, FieldSet);
template Kernel fixup_kernel_for(const FormView<double>&, FieldSet);

}  // namespace taut::kernels::cuda
