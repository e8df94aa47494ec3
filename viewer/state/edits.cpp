#include "state/edits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <glm/common.hpp>
#include <glm/vector_relational.hpp>
#include <utility>

#include "state/net.hpp"
#include "taut/nurbs.hpp"

namespace taut::viewer {
namespace {

// A click this close to a border, as a share of the patch, means the border.
constexpr double kBorderReach = 0.15;

/// The points of `part` that move with the one at `index` of `owner`.
std::vector<glm::ivec2> twins(const Part& part, const Part& owner, glm::ivec2 index) {
  const glm::ivec2 size = part.data_size();
  std::vector<glm::ivec2> found;
  if (part.surface().dimension() > 1) {
    const glm::dvec3 point = owner.data_point(index);
    for (int j = 0; j < size.y; ++j) {
      for (int i = 0; i < size.x; ++i) {
        if (part.data_point({i, j}) == point) {
          found.emplace_back(i, j);
        }
      }
    }
  } else if (&part == &owner) {
    const Value* closed = part.scene().find("closed");
    const auto across = [&](int axis, char name) {
      const bool seam = closed != nullptr && closed->text() != nullptr &&
                        closed->text()->find(name) != std::string::npos &&
                        (index[axis] == 0 || index[axis] == size[axis] - 1);
      return seam ? size[axis] - 1 - index[axis] : index[axis];
    };
    const glm::ivec2 other(across(0, 'x'), across(1, 'y'));
    found = {index, {other.x, index.y}, {index.x, other.y}, other};
  }
  return found;
}

Edit set_values(const Data& data, std::vector<glm::ivec2> indices, std::vector<double> value) {
  return [data, indices = std::move(indices), value = std::move(value)](Scene& scene) {
    std::vector<double> numbers = data.numbers.to_vector();
    for (const glm::ivec2 index : indices) {
      const std::size_t node = static_cast<std::size_t>(index.y) * data.size().x + index.x;
      std::ranges::copy(value, &numbers[node * value.size()]);
    }
    scene.set(data.key, Array(std::move(numbers), scene.find(data.key)->numbers()->shape()));
  };
}

}  // namespace

Place Place::at(const Model& model, const Site& site) {
  const glm::ivec2 last = model.parts()[site.part].last_node();
  const glm::dvec2 nearest = glm::round(site.at);
  const glm::bvec2 on_border = glm::lessThan(glm::abs(site.at - nearest), glm::dvec2(kBorderReach));
  const glm::ivec2 cell = glm::min(glm::ivec2(site.at), last - 1);
  const Kind kind =
      on_border.x ? (on_border.y ? Kind::node : Kind::edge_y) : (on_border.y ? Kind::edge_x : Kind::patch);
  return {kind, site.part, glm::mix(cell, glm::ivec2(nearest), on_border)};
}

Place Place::of_data(const Model& model, std::size_t part, glm::ivec2 index) {
  return {model.parts()[part].has_control_points() ? Kind::control_point : Kind::node, part, index};
}

glm::ivec2 Place::to() const {
  return from +
         glm::ivec2(kind == Kind::patch || kind == Kind::edge_x, kind == Kind::patch || kind == Kind::edge_y);
}

bool Place::exists_in(const Model& model) const {
  if (part >= model.parts().size()) {
    return false;
  }
  const Part& owner = model.parts()[part];
  if (kind == Kind::control_point) {
    return of_data(model, part, from) == *this && glm::all(glm::lessThan(from, owner.data_size()));
  }
  return glm::all(glm::lessThanEqual(to(), owner.last_node()));
}

std::string Place::name(const Model& model) const {
  constexpr std::array kNames = {"Patch", "Edge along x", "Edge along y", "Node", "Control point"};
  const char* noun = kNames.at(static_cast<std::size_t>(kind));
  const std::string text = model.is_curve() ? fmt::format("{} {}", is_point() ? noun : "Interval", from.x)
                                            : fmt::format("{} [{}, {}]", noun, from.x, from.y);
  return model.parts().size() > 1 ? fmt::format("{} of part {}", text, part) : text;
}

Edit set_key(std::string_view key, Value value, Notify notify) {
  return [key, value = std::move(value), notify = std::move(notify)](Scene& scene) {
    override_key(scene, key, value, notify);
  };
}

Edit set_scheme(const Model& model, std::string_view name, Notify notify) {
  if (name != "nurbs") {
    return set_key("scheme", std::string(name), std::move(notify));
  }
  return [nodes = model.data_count(), notify = std::move(notify)](Scene& scene) {
    if (nodes > kMostNodesToConvert) {
      throw Error(
          fmt::format("the viewer makes a NURBS of up to {} nodes; use taut export", kMostNodesToConvert));
    }
    scene = to_nurbs(scene, {.notify = notify});
  };
}

Edit erase_key(std::string_view key) {
  return [key](Scene& scene) {
    scene.erase(key);
    if (const Value* surfaces = scene.find("surfaces")) {
      std::vector<Scene> parts = *surfaces->scenes();
      std::ranges::for_each(parts, [key](Scene& part) { part.erase(key); });
      scene.set("surfaces", std::move(parts));
    }
  };
}

Edit in_part(std::size_t part, Edit edit) {
  return [part, edit = std::move(edit)](Scene& scene) {
    if (const Value* surfaces = scene.find("surfaces")) {
      std::vector<Scene> parts = *surfaces->scenes();
      edit(parts.at(part));
      scene.set("surfaces", std::move(parts));
    } else {
      edit(scene);
    }
  };
}

Edit move_handle(const Model& model, const Place& place, glm::dvec3 to) {
  const Handles* handles = model.handles();
  if (handles == nullptr) {
    return [](Scene&) {};
  }
  return in_part(0, [handles = *handles, node = place.from, to](Scene& scene) {
    scene = handles.drag(node.x, node.y, {to.x, to.y, to.z});
  });
}

Edit move_point(const Model& model, const Place& place, glm::dvec3 to) {
  const Part& owner = model.parts()[place.part];
  std::vector<Edit> edits;
  for (std::size_t index = 0; index < model.parts().size(); ++index) {
    const Part& part = model.parts()[index];
    if (const std::optional<Data>& data = part.data()) {
      if (std::vector<glm::ivec2> moved = twins(part, owner, place.from); !moved.empty()) {
        edits.push_back(in_part(index, set_values(*data, std::move(moved), part.value_at(to))));
      }
    }
  }
  return [edits = std::move(edits)](Scene& scene) {
    for (const Edit& edit : edits) {
      edit(scene);
    }
  };
}

}  // namespace taut::viewer
