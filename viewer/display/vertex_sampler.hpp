#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "display/surface_vertices.hpp"
#include "taut/plan.hpp"

namespace taut::viewer {

/// Fills vertex buffers. It keeps a plan for each part, so that while a shape is dragged only the
/// coefficients are made again.
class VertexSampler {
 public:
  VertexSampler() = default;
  VertexSampler(const VertexSampler&) = delete;
  VertexSampler& operator=(const VertexSampler&) = delete;
  ~VertexSampler() = default;

  /// Fills the first `float_count()` floats of `buffer`, and returns the device that did so.
  Device fill(const SurfaceVertices& vertices, std::span<float> buffer, const Run& run);

 private:
  /// What the plans were made for, besides their surfaces.
  struct PlanKey {
    glm::ivec2 size{};
    std::vector<Field> fields;
    Device device;
    Memory memory = Memory::host;
    unsigned threads = 0;

    bool operator==(const PlanKey&) const = default;
  };

  const Plan& plan_for(const SurfaceVertices& vertices, std::size_t part, Run run);

  PlanKey key_;
  Notify notify_;  ///< That of the call under way, to which the plans forward.
  std::vector<std::optional<Plan>> plans_;
};

}  // namespace taut::viewer
