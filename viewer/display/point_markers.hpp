#pragma once

#include <glm/vec3.hpp>
#include <vector>

#include "document/grid_element.hpp"
#include "document/scene_model.hpp"

namespace taut::viewer {

/// A data point, control point or handle that is drawn, and so can be grabbed.
struct PointMarker {
  GridElement element;
  glm::dvec3 point{};
  bool is_handle = false;  ///< It is the handle of a `blend` node, not the node itself.
};

/// The data points of the model. Of a grid too large to show them all, those around `focus`.
std::vector<PointMarker> point_markers(const SceneModel& model, const SurfaceLocation& focus);

}  // namespace taut::viewer
