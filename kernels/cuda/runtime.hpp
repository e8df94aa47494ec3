// The CUDA runtime, with every call checked.
#pragma once

#include <cuda_runtime_api.h>

#include "cuda/queue.hpp"

namespace taut::kernels::cuda {

/// Throws a DeviceFailure that says what was being done, and leaves no error behind for the caller's own CUDA
/// code.
void check(cudaError_t status, const char* doing);

/// For a release, which has nobody to report to. Whatever broke will show in the next checked call.
void ignore(cudaError_t status);

inline cudaStream_t stream_of(const Queue& queue) { return static_cast<cudaStream_t>(queue.handle()); }

/// Makes a GPU the thread's current one, for a scope.
class CurrentGpu {
 public:
  explicit CurrentGpu(int gpu);
  CurrentGpu(const CurrentGpu&) = delete;
  CurrentGpu& operator=(const CurrentGpu&) = delete;
  ~CurrentGpu();

 private:
  int gpu_;
  int before_ = 0;
};

}  // namespace taut::kernels::cuda
