#include "document/grid_element.hpp"

#include <fmt/core.h>

#include <array>
#include <glm/common.hpp>
#include <glm/vector_relational.hpp>

#include "core/assert.hpp"

namespace taut::viewer {
namespace {

// A click this close to a border, as a fraction of the patch, selects the border.
constexpr double kBorderTolerance = 0.15;

}  // namespace

GridElement GridElement::at(const SceneModel& model, const SurfaceLocation& location) {
  TAUT_ASSERT(location.part < model.parts().size());
  const glm::ivec2 last = model.parts()[location.part].last_node();
  const glm::dvec2 nearest = glm::round(location.uv);
  const glm::bvec2 on_border = glm::lessThan(glm::abs(location.uv - nearest), glm::dvec2(kBorderTolerance));
  const glm::ivec2 cell = glm::min(glm::ivec2(location.uv), last - 1);
  const Kind kind =
      on_border.x ? (on_border.y ? Kind::node : Kind::edge_y) : (on_border.y ? Kind::edge_x : Kind::patch);
  return {kind, location.part, glm::mix(cell, glm::ivec2(nearest), on_border)};
}

GridElement GridElement::of_data(const SceneModel& model, std::size_t part, glm::ivec2 index) {
  return {model.parts()[part].has_control_points() ? Kind::control_point : Kind::node, part, index};
}

glm::ivec2 GridElement::to() const {
  return from +
         glm::ivec2(kind == Kind::patch || kind == Kind::edge_x, kind == Kind::patch || kind == Kind::edge_y);
}

bool GridElement::exists_in(const SceneModel& model) const {
  if (part >= model.parts().size()) {
    return false;
  }
  const ModelPart& owner = model.parts()[part];
  if (kind == Kind::control_point) {
    return of_data(model, part, from) == *this && glm::all(glm::lessThan(from, owner.data_size()));
  }
  return glm::all(glm::lessThanEqual(to(), owner.last_node()));
}

std::string GridElement::name(const SceneModel& model) const {
  constexpr std::array kNames = {"Patch", "Edge along x", "Edge along y", "Node", "Control point"};
  const char* noun = kNames.at(static_cast<std::size_t>(kind));
  const std::string text = model.is_curve() ? fmt::format("{} {}", is_point() ? noun : "Interval", from.x)
                                            : fmt::format("{} [{}, {}]", noun, from.x, from.y);
  return model.parts().size() > 1 ? fmt::format("{} of part {}", text, part) : text;
}

}  // namespace taut::viewer
