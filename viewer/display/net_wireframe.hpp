#pragma once

#include <glm/vec3.hpp>
#include <string>
#include <utility>
#include <vector>

#include "document/scene_model.hpp"

namespace taut::viewer {

/// The control net of a NURBS, or of the exact NURBS of another scheme's surface.
struct NetWireframe {
  std::vector<std::pair<glm::dvec3, glm::dvec3>> edges;
  std::string why_none;
};

NetWireframe net_wireframe(const SceneModel& model);

}  // namespace taut::viewer
