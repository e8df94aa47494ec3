// The lines and dots that are drawn with a surface, and the curves that are drawn instead of one.
#pragma once

#include <cstddef>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "display/colouring.hpp"
#include "display/net_wireframe.hpp"
#include "display/orbit_camera.hpp"
#include "display/point_markers.hpp"
#include "display/world_transform.hpp"

namespace taut::viewer {

/// A line with round ends, in world space. One of no length is drawn as a ball.
struct OverlayLine {
  glm::vec3 from{};
  glm::vec3 to{};
  glm::vec4 colour{};
  float width = 1;  ///< In pixels.
};

using OverlayLines = std::vector<OverlayLine>;

inline constexpr glm::vec4 kSelectionColour(1.0F, 0.55F, 0.2F, 1.0F);

/// The model's curves, each with the columns of `SceneModel::samples_per_part(side)`.
OverlayLines curve_lines(const SceneModel& model, const WorldTransform& transform, Colouring colouring,
                         Interval range, std::size_t side);

OverlayLines net_lines(const NetWireframe& net, const WorldTransform& transform);

/// The selection and the data points, in the order in which to draw them.
OverlayLines marker_lines(const SceneModel& model, const WorldTransform& transform,
                          std::span<const PointMarker> markers, const std::optional<GridElement>& selection);

/// The handle among `markers`, if there is one, and the volume in which it may move.
OverlayLines handle_lines(const SceneModel& model, const WorldTransform& transform,
                          std::span<const PointMarker> markers);

/// The numbered grid under a surface, or behind a plane curve.
struct ReferenceGrid {
  struct GridLabel {
    glm::dvec2 pixel{};
    glm::dvec2 outward{};  ///< On the screen, of unit length.
    std::string text;
  };

  OverlayLines lines;
  std::vector<GridLabel> labels;  ///< Along the two sides that face the camera.
};

ReferenceGrid reference_grid(const SceneModel& model, const WorldTransform& transform,
                             const OrbitCamera& camera);

}  // namespace taut::viewer
