#include "document/edits.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "core/assert.hpp"
#include "taut/nurbs.hpp"

namespace taut::viewer {
namespace {

/// The points of `part` that move with the one at `index` of `owner`.
std::vector<glm::ivec2> coincident_points(const ModelPart& part, const ModelPart& owner, glm::ivec2 index) {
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

SceneEdit set_values(const EditableData& data, std::vector<glm::ivec2> indices, std::vector<double> value) {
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

SceneEdit set_key(std::string_view key, Value value, Notify notify) {
  return [key, value = std::move(value), notify = std::move(notify)](Scene& scene) {
    override_key(scene, key, value, notify);
  };
}

SceneEdit set_scheme(const SceneModel& model, std::string_view name, Notify notify) {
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

SceneEdit erase_key(std::string_view key) {
  return [key](Scene& scene) {
    scene.erase(key);
    if (const Value* surfaces = scene.find("surfaces")) {
      std::vector<Scene> parts = *surfaces->scenes();
      std::ranges::for_each(parts, [key](Scene& part) { part.erase(key); });
      scene.set("surfaces", std::move(parts));
    }
  };
}

SceneEdit in_part(std::size_t part, SceneEdit edit) {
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

SceneEdit move_handle(const SceneModel& model, const GridElement& element, glm::dvec3 to) {
  const Handles* handles = model.handles();
  if (handles == nullptr) {
    return [](Scene&) {};
  }
  return in_part(0, [handles = *handles, node = element.from, to](Scene& scene) {
    scene = handles.drag(node.x, node.y, {to.x, to.y, to.z});
  });
}

SceneEdit move_point(const SceneModel& model, const GridElement& element, glm::dvec3 to) {
  TAUT_ASSERT(element.is_point() && element.exists_in(model));
  const ModelPart& owner = model.parts()[element.part];
  std::vector<SceneEdit> edits;
  for (std::size_t index = 0; index < model.parts().size(); ++index) {
    const ModelPart& part = model.parts()[index];
    if (const std::optional<EditableData>& data = part.data()) {
      if (std::vector<glm::ivec2> moved = coincident_points(part, owner, element.from); !moved.empty()) {
        edits.push_back(in_part(index, set_values(*data, std::move(moved), part.value_at(to))));
      }
    }
  }
  return [edits = std::move(edits)](Scene& scene) {
    for (const SceneEdit& edit : edits) {
      edit(scene);
    }
  };
}

}  // namespace taut::viewer
