// The lines and dots that are drawn with a surface, and the curves that are drawn instead of one.
#pragma once

#include <glm/vec4.hpp>
#include <string>
#include <vector>

#include "state/session.hpp"

namespace taut::viewer {

/// A line with round ends, in the world. One of no length is drawn as a ball.
struct Stroke {
  glm::vec3 from{};
  glm::vec3 to{};
  glm::vec4 colour{};
  float width = 1;  ///< In pixels.
};

using Strokes = std::vector<Stroke>;

inline constexpr glm::vec4 selection_colour(1.0F, 0.55F, 0.2F, 1.0F);

/// The model's curves, with as many samples as a sheet of this side.
Strokes curve_strokes(const Session& session, std::size_t side);

/// The control net, the selection and the data points, in the order in which to draw them.
Strokes mark_strokes(const Session& session);

/// The selected node's handle and the volume in which it may move. They show through the surface.
Strokes handle_strokes(const Session& session);

/// The grid under a surface, or behind a plane curve.
struct Floor {
  struct Label {
    glm::dvec2 pixel{};
    glm::dvec2 outward{};  ///< On the screen, of unit length.
    std::string text;
  };

  Strokes lines;
  std::vector<Label> labels;  ///< Along the two sides that face the camera.
};

Floor floor_of(const Session& session);

}  // namespace taut::viewer
