#include <chrono>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>

#include "control.hpp"
#include "cuda/launch.hpp"
#include "cuda_runtime.h"

struct CUstream_st {};
struct CUevent_st {
  std::chrono::steady_clock::time_point when;
};

namespace {

struct Allocation {
  std::size_t bytes;
  cudaPointerAttributes attributes;
};

std::mutex mutex;
std::map<const void*, Allocation> allocations;
thread_local int current_gpu = 0;

cudaError_t allocate(void** memory, std::size_t bytes, cudaMemoryType type) {
  const std::scoped_lock lock(mutex);
  stand_in::Control& control = stand_in::control();
  if (--control.failing_allocation == 0 || bytes > control.capacity - control.allocated ||
      posix_memalign(memory, 256, bytes) != 0) {
    return cudaErrorMemoryAllocation;
  }
  std::memset(*memory, 0xFF, bytes);  // NaN, for whoever reads before writing.
  allocations[*memory] = {bytes, {type, current_gpu}};
  control.allocated += bytes;
  control.peak = std::max(control.peak, control.allocated);
  return cudaSuccess;
}

}  // namespace

stand_in::Control& stand_in::control() {
  static Control state;
  return state;
}

const char* cudaGetErrorString(cudaError_t status) {
  return status == cudaErrorMemoryAllocation ? "out of memory"
         : status == cudaErrorLaunchFailure  ? "launch failure"
                                             : "invalid call";
}

cudaError_t cudaGetLastError() { return cudaSuccess; }

cudaError_t cudaGetDeviceCount(int* count) {
  *count = stand_in::kGpus;
  return cudaSuccess;
}

cudaError_t cudaGetDevice(int* gpu) {
  *gpu = current_gpu;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int gpu) {
  current_gpu = gpu;
  return gpu >= 0 && gpu < stand_in::kGpus ? cudaSuccess : cudaErrorInvalidValue;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* facts, int /*gpu*/) {
  *facts = {"Stand-in", 7, 5, 1, stand_in::control().capacity};
  return cudaSuccess;
}

/// Only the first GPU has memory pools, so that both ways are tried.
cudaError_t cudaDeviceGetAttribute(int* value, cudaDeviceAttr /*attribute*/, int gpu) {
  *value = gpu == 0 ? 1 : 0;
  return cudaSuccess;
}

cudaError_t cudaPointerGetAttributes(cudaPointerAttributes* attributes, const void* address) {
  const std::scoped_lock lock(mutex);
  *attributes = {cudaMemoryTypeUnregistered, -2};
  if (auto after = allocations.upper_bound(address); after != allocations.begin()) {
    const auto& [start, allocation] = *--after;
    if (address < static_cast<const char*>(start) + allocation.bytes) {
      *attributes = allocation.attributes;
    }
  }
  return cudaSuccess;
}

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  return allocate(memory, bytes, cudaMemoryTypeDevice);
}
cudaError_t cudaMallocHost(void** memory, std::size_t bytes) {
  return allocate(memory, bytes, cudaMemoryTypeHost);
}
cudaError_t cudaMallocAsync(void** memory, std::size_t bytes, cudaStream_t /*stream*/) {
  return cudaMalloc(memory, bytes);
}

cudaError_t cudaFree(void* memory) {
  const std::scoped_lock lock(mutex);
  stand_in::control().allocated -= allocations.at(memory).bytes;
  allocations.erase(memory);
  std::free(memory);
  return cudaSuccess;
}

cudaError_t cudaFreeHost(void* memory) { return cudaFree(memory); }
cudaError_t cudaFreeAsync(void* memory, cudaStream_t /*stream*/) { return cudaFree(memory); }

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind /*kind*/,
                            cudaStream_t /*stream*/) {
  std::memcpy(to, from, bytes);
  stand_in::control().copied += bytes;
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* to, int byte, std::size_t bytes, cudaStream_t /*stream*/) {
  std::memset(to, byte, bytes);
  return cudaSuccess;
}

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  *stream = new CUstream_st;
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t /*stream*/) { return cudaSuccess; }

cudaError_t cudaStreamWaitEvent(cudaStream_t /*stream*/, cudaEvent_t /*event*/, unsigned /*flags*/) {
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  delete stream;
  return cudaSuccess;
}

cudaError_t cudaEventCreate(cudaEvent_t* event) {
  *event = new CUevent_st;
  return cudaSuccess;
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t /*stream*/) {
  event->when = std::chrono::steady_clock::now();
  return cudaSuccess;
}

cudaError_t cudaEventSynchronize(cudaEvent_t /*event*/) { return cudaSuccess; }

cudaError_t cudaEventElapsedTime(float* milliseconds, cudaEvent_t start, cudaEvent_t end) {
  *milliseconds = std::chrono::duration<float, std::milli>(end->when - start->when).count();
  return cudaSuccess;
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  delete event;
  return cudaSuccess;
}

cudaError_t cudaLaunchKernel(const void* kernel, dim3 blocks, dim3 threads, void** arguments,
                             std::size_t /*shared*/, cudaStream_t /*stream*/) {
  const void* jobs = *static_cast<const void**>(arguments[0]);
  cudaPointerAttributes where{};
  cudaPointerGetAttributes(&where, jobs);
  const bool fits = blocks.x > 0 && blocks.x < 1U << 31U && blocks.y > 0 && blocks.y <= 65535 &&
                    threads.x > 0 && threads.x <= 1024;
  if (!fits || where.device != current_gpu) {
    return cudaErrorInvalidConfiguration;
  }
  const std::scoped_lock lock(mutex);
  if (--stand_in::control().failing_launch == 0) {
    return cudaErrorLaunchFailure;
  }
  ++stand_in::control().launches.at(current_gpu);
  // A Call has the same layout in both precisions, and a kernel that takes none does not look for it.
  using Call = taut::kernels::cuda::Call<float>;
  const auto body = [=, call = *static_cast<const Call*>(arguments[1])] {
    reinterpret_cast<void (*)(const void*, Call)>(const_cast<void*>(kernel))(jobs, call);
  };
  for (blockIdx.y = 0; blockIdx.y < blocks.y; ++blockIdx.y) {
    for (blockIdx.x = 0; blockIdx.x < blocks.x; ++blockIdx.x) {
      for (unsigned first = 0; first < threads.x; first += 32) {
        stand_in::run_warp(first, std::min(32U, threads.x - first), body);
      }
    }
  }
  return cudaSuccess;
}
