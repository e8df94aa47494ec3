#include "gl/interop.hpp"

// Epoxy replaces the GL header that CUDA's would otherwise include.
#include <epoxy/gl.h>

#include <cuda_gl_interop.h>
#include <fmt/core.h>

namespace taut::viewer {
namespace {

void check(cudaError_t status, const char* call) {
  if (status != cudaSuccess) {
    // Left in place, the error would be blamed on the engine's next launch.
    cudaGetLastError();
    throw DeviceError(fmt::format("{}: {}", call, cudaGetErrorString(status)));
  }
}

}  // namespace

CudaGlBuffer::CudaGlBuffer(unsigned gl_buffer, Device wanted) {
  unsigned count = 0;
  int index = 0;
  check(cudaGLGetDevices(&count, &index, 1, cudaGLDeviceListAll), "cudaGLGetDevices");
  if (count == 0 || (wanted.kind == Device::Kind::cuda && wanted.index != index)) {
    throw DeviceError(fmt::format("{} does not draw this window", wanted.name()));
  }
  device_ = Device::cuda(index);
  check(cudaSetDevice(index), "cudaSetDevice");
  cudaGraphicsResource_t resource = nullptr;
  check(cudaGraphicsGLRegisterBuffer(&resource, gl_buffer, cudaGraphicsRegisterFlagsWriteDiscard),
        "cudaGraphicsGLRegisterBuffer");
  resource_ = {resource, cudaGraphicsUnregisterResource};
}

void CudaGlBuffer::write(Run run, const std::function<void(std::span<float>, const Run&)>& write) const {
  run.device = device_;
  run.memory = Memory::device;
  run.stream = cudaStreamLegacy;
  auto* resource = static_cast<cudaGraphicsResource_t>(resource_.get());
  check(cudaSetDevice(device_.index), "cudaSetDevice");
  // Mapping waits for GL's earlier draws, and unmapping makes its later ones wait for the stream.
  check(cudaGraphicsMapResources(1, &resource, cudaStreamLegacy), "cudaGraphicsMapResources");
  try {
    void* data = nullptr;
    std::size_t bytes = 0;
    // The address may differ from one mapping to the next.
    check(cudaGraphicsResourceGetMappedPointer(&data, &bytes, resource),
          "cudaGraphicsResourceGetMappedPointer");
    write({static_cast<float*>(data), bytes / sizeof(float)}, run);
  } catch (...) {
    cudaGraphicsUnmapResources(1, &resource, cudaStreamLegacy);
    throw;
  }
  check(cudaGraphicsUnmapResources(1, &resource, cudaStreamLegacy), "cudaGraphicsUnmapResources");
  // Only so that the time shown is the kernels' own, and a failure of theirs is caught here.
  check(cudaStreamSynchronize(cudaStreamLegacy), "cudaStreamSynchronize");
}

}  // namespace taut::viewer
