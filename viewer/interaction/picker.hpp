// Finds the surface location or the marker under a pixel.
#pragma once

#include <optional>
#include <span>

#include "display/orbit_camera.hpp"
#include "display/point_markers.hpp"
#include "display/proxy_mesh.hpp"
#include "display/world_transform.hpp"

namespace taut::viewer {

/// How near, in pixels, the pointer must come to a point or a curve.
constexpr double kPickRadius = 8;

class Picker {
 public:
  Picker(const SceneModel& model, const ProxyMesh& proxy_mesh, const WorldTransform& transform,
         const OrbitCamera& camera)
      : model_(model), proxy_mesh_(proxy_mesh), transform_(transform), camera_(camera) {}

  /// The nearest position on the model under a pixel.
  [[nodiscard]] std::optional<SurfaceLocation> location(glm::dvec2 pixel) const;
  /// The nearest marker within the pick radius of a pixel, unless the surface hides it. `occluder` is the
  /// location under that pixel.
  [[nodiscard]] std::optional<PointMarker> marker(glm::dvec2 pixel, std::span<const PointMarker> markers,
                                                  const std::optional<SurfaceLocation>& occluder) const;

 private:
  struct PickHit {
    SurfaceLocation location;
    double distance = 0;  ///< Along the ray for a surface, and from the pixel for a curve.
    glm::dvec2 cell{};    ///< The size, in index coordinates, of the grid cell that was hit.
  };

  void hit_surface(const PointGrid& grid, const PickRay& ray, std::optional<PickHit>& best) const;
  void hit_curve(const PointGrid& grid, glm::dvec2 pixel, std::optional<PickHit>& best) const;

  const SceneModel& model_;
  const ProxyMesh& proxy_mesh_;
  const WorldTransform& transform_;
  const OrbitCamera& camera_;
};

}  // namespace taut::viewer
