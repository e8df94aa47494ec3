#include "display/point_markers.hpp"

#include <cstddef>
#include <glm/common.hpp>

namespace taut::viewer {
namespace {

constexpr int kMostMarkersPerSide = 100;

}  // namespace

std::vector<PointMarker> point_markers(const SceneModel& model, const SurfaceLocation& focus) {
  const bool all = model.data_count() <= std::size_t{kMostMarkersPerSide} * kMostMarkersPerSide;
  std::vector<PointMarker> markers;
  for (std::size_t index = 0; index < model.parts().size(); ++index) {
    if (!all && index != focus.part) {
      continue;
    }
    const ModelPart& part = model.parts()[index];
    const glm::ivec2 size = all ? part.data_size() : glm::min(part.data_size(), kMostMarkersPerSide);
    const glm::ivec2 first =
        glm::clamp(glm::ivec2(focus.uv) - size / 2, glm::ivec2(0), part.data_size() - size);
    for (int j = first.y; j < first.y + size.y; ++j) {
      for (int i = first.x; i < first.x + size.x; ++i) {
        if (const glm::dvec3 point = part.data_point({i, j}); is_finite(point)) {
          markers.push_back({GridElement::of_data(model, index, {i, j}), point});
        }
      }
    }
  }
  return markers;
}

}  // namespace taut::viewer
