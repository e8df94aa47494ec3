// The changes that a user can make to a scene. Each is a plain function of the scene, so that a drag can be
// applied again and again to the scene as it was when the drag began.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "state/model.hpp"
#include "taut/schemes.hpp"

namespace taut::viewer {

using Edit = std::function<void(Scene&)>;

/// What a click selects: the nodes `from` to `to` of one part, or one of its control points.
struct Place {
  enum class Kind : std::uint8_t { patch, edge_x, edge_y, node, control_point };

  Kind kind = Kind::patch;
  std::size_t part = 0;
  glm::ivec2 from{};

  /// The node, the edge or else the patch that lies at a site.
  static Place at(const Model& model, const Site& site);
  /// The place of `Part::data_point(index)`.
  static Place of_data(const Model& model, std::size_t part, glm::ivec2 index);

  [[nodiscard]] glm::ivec2 to() const;
  [[nodiscard]] bool is_point() const { return kind == Kind::node || kind == Kind::control_point; }
  [[nodiscard]] bool exists_in(const Model& model) const;
  [[nodiscard]] std::string name(const Model& model) const;
  bool operator==(const Place&) const = default;
};

/// A number that a slider or a sweep can set.
struct Knob {
  std::string label;
  const Parameter* parameter = nullptr;
  double value = 0;
  std::string note;  ///< Shown in place of the value where there is no single one: "varies", "auto".
  std::function<Edit(double)> set;
  std::vector<std::string_view> words;  ///< What it takes besides numbers.
};

/// A knob for each number of the first part's scheme, which sets it everywhere.
std::vector<Knob> scheme_knobs(const Model& model);

/// A knob for each number that the scheme lets this place have for itself.
std::vector<Knob> local_knobs(const Model& model, const Place& place);

/// Sets a key of every part, as the command line does.
Edit set_key(std::string_view key, Value value, Notify notify = {});

/// Changes the scheme. A change to `nurbs` keeps the shape, and gives its control points to drag.
Edit set_scheme(const Model& model, std::string_view name, Notify notify = {});

/// Removes a key from every part, which brings back its default.
Edit erase_key(std::string_view key);

/// Applies an edit to one part alone.
Edit in_part(std::size_t part, Edit edit);

/// Moves a data or control point, and with it those that must coincide with it: across the seam of a closed
/// surface, around a pole, and in neighbouring parts.
Edit move_point(const Model& model, const Place& place, glm::dvec3 to);

/// Moves a node's handle, or brings it as near as it may go. Does nothing to a model without handles.
Edit move_handle(const Model& model, const Place& place, glm::dvec3 to);

}  // namespace taut::viewer
