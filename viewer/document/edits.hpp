// The changes that a user can make to a scene. Each is a plain function of the scene, so that a drag can be
// applied again and again to the scene as it was when the drag began.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

#include "document/grid_element.hpp"
#include "document/scene_model.hpp"
#include "taut/scene.hpp"
#include "taut/schemes.hpp"

namespace taut::viewer {

using SceneEdit = std::function<void(Scene&)>;

/// Limits conversions to NURBS, which are redone at each move of a slider while the control net is shown.
constexpr std::size_t kMostNodesToConvert = 2500;

/// Sets a key of every part, as the command line does.
SceneEdit set_key(std::string_view key, Value value, Notify notify = {});

/// Changes the scheme. A change to `nurbs` keeps the shape, and gives its control points to drag.
SceneEdit set_scheme(const SceneModel& model, std::string_view name, Notify notify = {});

/// Removes a key from every part, which brings back its default.
SceneEdit erase_key(std::string_view key);

/// Applies an edit to one part alone.
SceneEdit in_part(std::size_t part, SceneEdit edit);

/// Moves a data or control point, and with it those that must coincide with it: across the seam of a closed
/// surface, around a pole, and in neighbouring parts.
SceneEdit move_point(const SceneModel& model, const GridElement& element, glm::dvec3 to);

/// Moves a node's handle, clamped to its permissible volume. Does nothing to a model without handles.
SceneEdit move_handle(const SceneModel& model, const GridElement& element, glm::dvec3 to);

}  // namespace taut::viewer
