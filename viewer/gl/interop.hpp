// Lets CUDA write into a GL buffer. This is all that the viewer knows of CUDA.
#pragma once

#include <functional>
#include <memory>
#include <span>

#include "taut/sampling.hpp"

namespace taut::viewer {

/// A GL buffer, registered with the GPU that draws the current context. Its storage must not be replaced or
/// deleted while this lives.
class SharedBuffer {
 public:
  /// Throws a DeviceError if no GPU draws the context, if `wanted` names another, or if registration fails.
  SharedBuffer(unsigned gl_buffer, Device wanted);

  /// Lends the buffer to `write`, with a Run that sends samples there. What GL draws next waits for them.
  void write(Run run, const std::function<void(std::span<float>, const Run&)>& write) const;

 private:
  Device device_;
  std::shared_ptr<void> resource_;
};

}  // namespace taut::viewer
