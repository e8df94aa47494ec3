// Readings at one location on the model, and the cross-section through that location.
#pragma once

#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <string>
#include <vector>

#include "document/scene_model.hpp"

namespace taut::viewer {

struct ProbeReading {
  std::string name;
  std::vector<double> numbers;
};

/// The position, and then the normal and curvatures of a surface, or the tangent and curvature of a curve.
std::vector<ProbeReading> readings(const SceneModel& model, const SurfaceLocation& location);

struct CrossSection {
  std::vector<glm::dvec3> cut;      ///< Through the location.
  std::vector<glm::dvec3> nearest;  ///< The cut through the nearest line of nodes.
  std::vector<glm::dvec3> data;     ///< Those nodes.
  glm::dvec3 point{};               ///< At the location.
  glm::ivec2 plane{0, 2};           ///< The two coordinates that show the cut best.
};

/// The cut along an axis. On a large grid, it covers only the cells near the location.
CrossSection cross_section(const SceneModel& model, const SurfaceLocation& location, Axis along);

}  // namespace taut::viewer
