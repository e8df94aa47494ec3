// Lets CUDA write into a GL buffer. This is all that the viewer knows of CUDA.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "taut/sampling.hpp"

namespace taut::viewer {

/// A GL buffer, registered with the GPU that draws the current context. Its storage must not be replaced or
/// deleted while this lives.
class CudaGlBuffer {
 public:
  /// Throws a DeviceError if no GPU draws the context, if `wanted` names another, or if registration fails.
  CudaGlBuffer(unsigned gl_buffer, Device wanted);

  /// Maps the buffer and calls `write` with it, and with a Run that samples into device memory. GL's later
  /// draws wait for those samples.
  void write(Run run, const std::function<void(std::span<float>, const Run&)>& write) const;

 private:
  Device device_;
  std::shared_ptr<void> resource_;
};

}  // namespace taut::viewer
