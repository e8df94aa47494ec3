#include "cuda/runtime.hpp"

#include <string>

namespace taut::kernels::cuda {

void ignore(cudaError_t status) {
  if (status != cudaSuccess) {
    static_cast<void>(cudaGetLastError());
  }
}

void check(cudaError_t status, const char* doing) {
  if (status == cudaSuccess) {
    return;
  }
  ignore(status);
  const std::string message = std::string(cudaGetErrorString(status)) + ", while " + doing;
  if (status == cudaErrorMemoryAllocation) {
    throw OutOfDeviceMemory(message);
  }
  throw DeviceFailure(message);
}

CurrentGpu::CurrentGpu(int gpu) : gpu_(gpu) {
  check(cudaGetDevice(&before_), "finding the current GPU");
  if (gpu_ != before_) {
    check(cudaSetDevice(gpu_), "selecting the GPU");
  }
}

CurrentGpu::~CurrentGpu() {
  if (gpu_ != before_) {
    ignore(cudaSetDevice(before_));
  }
}

int count_gpus() {
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  ignore(status);
  if (status == cudaErrorInsufficientDriver) {
    throw DeviceFailure("there is no NVIDIA driver, or it is older than this build's CUDA " +
                        std::to_string(CUDART_VERSION / 1000));
  }
  check(status == cudaSuccess && count == 0 ? cudaErrorNoDevice : status, "looking for GPUs");
  return count;
}

Gpu describe(int gpu) {
  cudaDeviceProp facts{};
  check(cudaGetDeviceProperties(&facts, gpu), "asking about the GPU");
  return {facts.name, "sm_" + std::to_string(10 * facts.major + facts.minor),
          static_cast<unsigned>(facts.multiProcessorCount), facts.totalGlobalMem};
}

std::optional<int> gpu_reaching(const void* address) {
  count_gpus();
  cudaPointerAttributes attributes{};
  check(cudaPointerGetAttributes(&attributes, address), "asking about a pointer");
  return attributes.type == cudaMemoryTypeUnregistered ? std::nullopt : std::optional(attributes.device);
}

}  // namespace taut::kernels::cuda
