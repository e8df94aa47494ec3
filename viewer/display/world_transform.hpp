#pragma once

#include <glm/vec3.hpp>

#include "display/proxy_mesh.hpp"
#include "document/scene_model.hpp"

namespace taut::viewer {

/// Maps data coordinates to world space, where the model is about 2 across and centred on 0. The origin is
/// subtracted in double precision, so that what reaches GL is small however large the data's coordinates are.
struct WorldTransform {
  glm::dvec3 origin{};
  glm::dvec3 half_extent{1};  ///< Half the bounding box, in the data's units.
  glm::dvec3 scale{1};        ///< Before exaggeration.
  double exaggeration = 1;
  double y_stretch = 1;  ///< The part of y's scale that is there only to make its cells look square.

  /// Fits a model into world space. Heights and axes in unrelated units are stretched so that their shape can
  /// be seen.
  static WorldTransform fit(const SceneModel& model, const ProxyMesh& proxy_mesh);

  [[nodiscard]] glm::dvec3 stretch() const { return scale * glm::dvec3(1, 1, exaggeration); }
  [[nodiscard]] glm::dvec3 to_world(glm::dvec3 point) const { return (point - origin) * stretch(); }
  [[nodiscard]] glm::dvec3 to_data(glm::dvec3 point) const { return point / stretch() + origin; }
  /// The z, in world space, of the reference grid under the model.
  [[nodiscard]] double grid_height() const { return -half_extent.z * stretch().z - 0.04; }
  /// Whether values lie so far from 0, for their spread, that f32 samples would show as steps.
  [[nodiscard]] bool needs_recentring(const SceneModel& model) const;

  bool operator==(const WorldTransform&) const = default;
};

}  // namespace taut::viewer
