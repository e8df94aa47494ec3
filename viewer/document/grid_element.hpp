#pragma once

#include <cstddef>
#include <cstdint>
#include <glm/vec2.hpp>
#include <string>

#include "document/scene_model.hpp"

namespace taut::viewer {

/// What can be selected in one part: the patch, edge or node that spans the nodes `from` to `to()`, or a
/// control point.
struct GridElement {
  enum class Kind : std::uint8_t { patch, edge_x, edge_y, node, control_point };

  Kind kind = Kind::patch;
  std::size_t part = 0;
  glm::ivec2 from{};

  /// The node, the edge or else the patch that lies at a location.
  static GridElement at(const SceneModel& model, const SurfaceLocation& location);
  /// The element that `ModelPart::data_point(index)` refers to.
  static GridElement of_data(const SceneModel& model, std::size_t part, glm::ivec2 index);

  [[nodiscard]] glm::ivec2 to() const;
  [[nodiscard]] bool is_point() const { return kind == Kind::node || kind == Kind::control_point; }
  [[nodiscard]] bool exists_in(const SceneModel& model) const;
  [[nodiscard]] std::string name(const SceneModel& model) const;
  bool operator==(const GridElement&) const = default;
};

}  // namespace taut::viewer
