// The GL buffer that holds a surface's vertices.
#pragma once

#include <cstddef>
#include <optional>

#include "display/vertex_sampler.hpp"
#include "gl/interop.hpp"
#include "gl/objects.hpp"

namespace taut::viewer {

/// How the samples on show were made.
struct SamplingReport {
  Device device = Device::cpu();
  bool used_interop = false;  ///< The kernels wrote straight into GL's buffer.
  std::size_t samples = 0;
  double seconds = 0;
};

class SampleBuffer {
 public:
  /// Lets a GPU write into the buffer through CUDA, if possible. After a failure, it notifies the user once,
  /// and fills a mapped buffer from then on.
  SamplingReport fill(const SurfaceVertices& vertices, const Run& run);

  [[nodiscard]] GLuint name() const { return buffer_.name(); }

 private:
  void reserve(std::size_t floats);
  std::optional<Device> fill_by_interop(const SurfaceVertices& vertices, const Run& run);
  Device fill_mapped(const SurfaceVertices& vertices, const Run& run);

  VertexSampler sampler_;
  GlBuffer buffer_;
  std::size_t capacity_ = 0;
  std::optional<CudaGlBuffer> interop_;  // after the buffer, so that it is unregistered first
  bool interop_works_ = true;
};

}  // namespace taut::viewer
