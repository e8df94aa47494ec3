#include "gl/sample_buffer.hpp"

#include <fmt/core.h>

#include "state/stopwatch.hpp"

namespace taut::viewer {

Evaluation SampleBuffer::fill(const Sheet& sheet, const Run& run) {
  reserve(sheet.floats());
  const Stopwatch watch;
  const std::optional<Device> gpu = fill_shared(sheet, run);
  const Device device = gpu ? *gpu : fill_mapped(sheet, run);
  return {device, gpu.has_value(), sheet.samples(), watch.seconds()};
}

void SampleBuffer::reserve(std::size_t floats) {
  glBindBuffer(GL_ARRAY_BUFFER, buffer_.name());
  // It never shrinks: a drag and the rest after it would otherwise each pay for a new registration.
  if (floats <= capacity_) {
    return;
  }
  shared_.reset();
  capacity_ = 0;
  glBufferData(GL_ARRAY_BUFFER, static_cast<GLsizeiptr>(floats * sizeof(float)), nullptr, GL_DYNAMIC_DRAW);
  if (glGetError() == GL_OUT_OF_MEMORY) {
    throw Error(
        fmt::format("the graphics driver has no room for {} MB of samples", floats * sizeof(float) >> 20U));
  }
  capacity_ = floats;
}

std::optional<Device> SampleBuffer::fill_shared(const Sheet& sheet, const Run& run) {
  if (!sheet.is_direct()) {
    // GL must not map a buffer that CUDA has been told it alone writes.
    shared_.reset();
    return std::nullopt;
  }
  if (!may_share_ || run.device.kind == Device::Kind::cpu) {
    return std::nullopt;
  }
  try {
    if (!shared_) {
      shared_.emplace(buffer_.name(), run.device);
    }
    Device device;
    shared_->write(run,
                   [&](std::span<float> floats, const Run& on_gpu) { device = sheet.fill(floats, on_gpu); });
    return device;
  } catch (const DeviceError& error) {
    shared_.reset();
    may_share_ = false;
    if (run.notify && list_devices().why_no_gpu.empty()) {
      run.notify(fmt::format("CUDA cannot write into GL's buffer ({}), so samples go through the host",
                             error.what()));
    }
    return std::nullopt;
  }
}

Device SampleBuffer::fill_mapped(const Sheet& sheet, const Run& run) {
  // Every picture ends with glFinish, so nothing is still reading, and the same pages can serve again.
  void* data = glMapBufferRange(GL_ARRAY_BUFFER, 0, static_cast<GLsizeiptr>(sheet.floats() * sizeof(float)),
                                GL_MAP_WRITE_BIT | GL_MAP_INVALIDATE_RANGE_BIT);
  if (data == nullptr) {
    throw Error("the graphics driver cannot map the buffer of samples");
  }
  const std::unique_ptr<void, void (*)(void*)> mapping(data, [](void*) { glUnmapBuffer(GL_ARRAY_BUFFER); });
  return sheet.fill({static_cast<float*>(data), sheet.floats()}, run);
}

}  // namespace taut::viewer
