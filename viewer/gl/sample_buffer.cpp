#include "gl/sample_buffer.hpp"

#include <fmt/core.h>

#include <memory>
#include <span>

#include "document/stopwatch.hpp"

namespace taut::viewer {

SamplingReport SampleBuffer::fill(const SurfaceVertices& vertices, const Run& run) {
  reserve(vertices.float_count());
  const Stopwatch watch;
  const std::optional<Device> gpu = fill_by_interop(vertices, run);
  const Device device = gpu ? *gpu : fill_mapped(vertices, run);
  return {device, gpu.has_value(), vertices.samples(), watch.seconds()};
}

void SampleBuffer::reserve(std::size_t floats) {
  glBindBuffer(GL_ARRAY_BUFFER, buffer_.name());
  // The buffer never shrinks, or each change in the level of detail would register it with CUDA again.
  if (floats <= capacity_) {
    return;
  }
  interop_.reset();
  capacity_ = 0;
  glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(floats * sizeof(float)), nullptr, GL_DYNAMIC_DRAW);
  if (glGetError() == GL_OUT_OF_MEMORY) {
    throw Error(
        fmt::format("the graphics driver has no room for {} MB of samples", floats * sizeof(float) >> 20U));
  }
  capacity_ = floats;
}

std::optional<Device> SampleBuffer::fill_by_interop(const SurfaceVertices& vertices, const Run& run) {
  if (!vertices.is_direct()) {
    // GL must not map a buffer that CUDA has been told it alone writes.
    interop_.reset();
    return std::nullopt;
  }
  if (!interop_works_ || run.device.kind == Device::Kind::cpu) {
    return std::nullopt;
  }
  try {
    if (!interop_) {
      interop_.emplace(buffer_.name(), run.device);
    }
    Device device;
    interop_->write(run, [&](std::span<float> floats, const Run& on_gpu) {
      device = sampler_.fill(vertices, floats, on_gpu);
    });
    return device;
  } catch (const DeviceError& error) {
    interop_.reset();
    interop_works_ = false;
    if (run.notify && list_devices().why_no_gpu.empty()) {
      run.notify(fmt::format("CUDA cannot write into GL's buffer ({}), so samples go through the host",
                             error.what()));
    }
    return std::nullopt;
  }
}

Device SampleBuffer::fill_mapped(const SurfaceVertices& vertices, const Run& run) {
  // Every picture ends with glFinish, so nothing is still reading, and the same pages can serve again.
  void* data =
      glMapBufferRange(GL_ARRAY_BUFFER, 0, static_cast<GLsizeiptr>(vertices.float_count() * sizeof(float)),
                       GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_RANGE_BIT);
  if (data == nullptr) {
    throw Error("the graphics driver cannot map the buffer of samples");
  }
  const std::unique_ptr<void, void (*)(void*)> mapping(data, [](void*) { glUnmapBuffer(GL_ARRAY_BUFFER); });
  return sampler_.fill(vertices, {static_cast<float*>(data), vertices.float_count()}, run);
}

}  // namespace taut::viewer
