#include "document/parameter_bindings.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <iterator>
#include <numeric>
#include <optional>
#include <utility>

#include "core/assert.hpp"

namespace taut::viewer {
namespace {

/// The `nurbs` scheme describes no slider for its weights, since scaling them all changes nothing. This
/// describes the slider for the weight of a single control point.
Parameter weights_parameter(std::string_view shape) {
  return {.name = "weights",
          .kind = Parameter::Kind::number,
          .shape = shape,
          .help = "How strongly this control point draws the surface toward itself.",
          .initial = 1,
          .slider_low = 0.05,
          .slider_high = 20,
          .logarithmic = true};
}

const Parameter kSurfaceWeights = weights_parameter("[ny][nx]");
const Parameter kCurveWeights = weights_parameter("[n]");

bool has_slider(const Parameter& parameter) { return parameter.slider_low < parameter.slider_high; }

const Array* numbers_of(const Scene& scene, std::string_view key) {
  const Value* value = scene.find(key);
  return value != nullptr ? value->numbers() : nullptr;
}

bool refines_tension(const Parameter& parameter) { return parameter.name.starts_with("tension_"); }

/// A parameter's effective value: its own numbers, those of the `tension` that it refines, or its default.
Array effective_numbers(const Scene& scene, const Parameter& parameter) {
  const Array* numbers = numbers_of(scene, parameter.name);
  if (numbers == nullptr && refines_tension(parameter)) {
    numbers = numbers_of(scene, "tension");
  }
  return numbers != nullptr && numbers->size() > 0 ? *numbers : Array(parameter.initial);
}

ParameterBinding make_binding(const Parameter& parameter, const std::vector<double>& numbers,
                              std::function<SceneEdit(double)> set) {
  TAUT_ASSERT(!numbers.empty());
  const auto [low, high] = std::ranges::minmax(numbers);
  const double mean = std::reduce(numbers.begin(), numbers.end()) / static_cast<double>(numbers.size());
  return {std::string(parameter.name), &parameter, low == high ? low : mean, low == high ? "" : "varies",
          std::move(set)};
}

/// The entries of a parameter's array that belong to a grid element.
struct ParameterEntries {
  Array::Shape shape;
  std::vector<std::size_t> indices = {0};
};

/// Reads a shape such as "[ny][nx-1]". A node owns the intervals on both its sides.
std::optional<ParameterEntries> entries_at(std::string_view shape, const ModelPart& part,
                                           const GridElement& element) {
  const glm::ivec2 nodes = part.data_size();
  ParameterEntries entries;
  while (shape.starts_with("[n")) {
    const std::string_view length = shape.substr(1, shape.find(']') - 1);
    shape.remove_prefix(length.size() + 2);
    const int axis = length.starts_with("ny") ? 1 : 0;
    const int intervals = length.ends_with("-1") ? 1 : 0;
    const int size = nodes[axis] - intervals;
    const int first = std::max(0, element.from[axis] - (element.is_point() ? intervals : 0));
    const int last = std::min(size - 1, element.to()[axis] - (element.is_point() ? 0 : intervals));
    std::vector<std::size_t> indices;
    for (const std::size_t outer : entries.indices) {
      for (int index = first; index <= last; ++index) {
        indices.push_back(outer * size + index);
      }
    }
    entries.indices = std::move(indices);
    entries.shape.push_back(size);
  }
  if (entries.shape.empty() || entries.indices.empty() || shape.starts_with('[')) {
    return std::nullopt;
  }
  return entries;
}

std::optional<ParameterBinding> array_binding(const ModelPart& part, const GridElement& element,
                                              const Parameter& parameter) {
  const std::optional<ParameterEntries> entries = entries_at(parameter.shape, part, element);
  if (!entries) {
    return std::nullopt;
  }
  Array all = effective_numbers(part.scene(), parameter);
  if (all.shape() != entries->shape) {
    all = all.rank() == 0 ? all : Array(parameter.initial);
    std::for_each(entries->shape.rbegin(), entries->shape.rend(),
                  [&](auto size) { all = all.repeated(0, size); });
  }
  std::vector<double> own;
  for (const std::size_t index : entries->indices) {
    own.push_back(all.rank() == 1 ? all(index) : all(index / all.shape()[1], index % all.shape()[1]));
  }
  return make_binding(parameter, own,
                      [all, indices = entries->indices, element, key = parameter.name](double value) {
                        return in_part(element.part, [=](Scene& scene) {
                          std::vector<double> numbers = all.to_vector();
                          std::ranges::for_each(indices, [&](std::size_t index) { numbers[index] = value; });
                          scene.set(key, Array(std::move(numbers), all.shape()));
                        });
                      });
}

/// Where an entry of `local` applies.
struct LocalTarget {
  std::string_view key;
  Array index;

  [[nodiscard]] bool matches(const Scene& entry) const {
    const Array* other = numbers_of(entry, key);
    return other != nullptr && other->to_vector() == index.to_vector();
  }
};

/// The entries of `local` that set a grid element. Where the scheme has no `point`, a node is set
/// through its four edges.
std::vector<LocalTarget> local_targets(const Parameter& local, const ModelPart& part,
                                       const GridElement& element) {
  std::vector<LocalTarget> targets;
  const auto add = [&](std::string_view key, glm::ivec2 at) {
    if (std::ranges::count(local.choices, key) > 0) {
      const glm::dvec2 index = at;
      targets.push_back(
          {key, part.surface().is_curve() ? Array(index.x) : Array(std::vector{index.x, index.y})});
    }
  };
  using Kind = GridElement::Kind;
  add(element.kind == Kind::patch    ? "patch"
      : element.kind == Kind::edge_x ? "edge_x"
      : element.kind == Kind::edge_y ? "edge_y"
                                     : "point",
      element.from);
  if (targets.empty() && element.kind == Kind::node) {
    for (const int axis : {0, 1}) {
      for (const int back : {1, 0}) {
        glm::ivec2 start = element.from;
        start[axis] -= back;
        if (start[axis] >= 0 && start[axis] < part.last_node()[axis]) {
          add(axis == 0 ? "edge_x" : "edge_y", start);
        }
      }
    }
  }
  return targets;
}

std::vector<Scene> local_entries(const Scene& scene) {
  const Value* local = scene.find("local");
  return local != nullptr && local->scenes() != nullptr ? *local->scenes() : std::vector<Scene>();
}

ParameterBinding local_tension_binding(const ModelPart& part, const GridElement& element,
                                       const Parameter& tension, const std::vector<LocalTarget>& targets,
                                       std::vector<double> inherited) {
  for (const Scene& entry : local_entries(part.scene())) {
    if (const Array* own = numbers_of(entry, "tension"); own != nullptr && targets.front().matches(entry)) {
      inherited = own->to_vector();
    }
  }
  return make_binding(tension, inherited, [targets, element](double value) {
    return in_part(element.part, [=](Scene& scene) {
      // Entries apply in order, so the newest goes last.
      std::vector<Scene> entries = local_entries(scene);
      for (const LocalTarget& target : targets) {
        std::erase_if(entries, [&](const Scene& entry) { return target.matches(entry); });
        entries.push_back({{std::string(target.key), target.index}, {"tension", value}});
      }
      scene.set("local", std::move(entries));
    });
  });
}

}  // namespace

std::vector<ParameterBinding> scheme_bindings(const SceneModel& model) {
  const ModelPart& part = model.parts().front();
  std::vector<ParameterBinding> bindings;
  for (const Parameter& parameter : scheme_named(part.surface().scheme()).parameters) {
    if (!has_slider(parameter)) {
      continue;
    }
    bindings.push_back(make_binding(parameter, effective_numbers(part.scene(), parameter).to_vector(),
                                    [&parameter](double value) {
                                      const bool whole = parameter.kind == Parameter::Kind::integer;
                                      return set_key(parameter.name, whole ? std::round(value) : value);
                                    }));
    bindings.back().words = parameter.choices;
    const bool inherits = refines_tension(parameter) && !part.scene().contains(parameter.name);
    if (const Value* value = part.scene().find(inherits ? "tension" : parameter.name);
        value != nullptr && value->text() != nullptr) {
      bindings.back().note = *value->text();
    }
  }
  return bindings;
}

std::vector<ParameterBinding> local_bindings(const SceneModel& model, const GridElement& element) {
  TAUT_ASSERT(element.exists_in(model));
  const ModelPart& part = model.parts()[element.part];
  if (part.has_control_points()) {
    const Parameter& weights = part.surface().is_curve() ? kCurveWeights : kSurfaceWeights;
    const auto binding = element.kind == GridElement::Kind::control_point
                             ? array_binding(part, element, weights)
                             : std::nullopt;
    return binding ? std::vector{*binding} : std::vector<ParameterBinding>();
  }
  const Scheme& scheme = scheme_named(part.surface().scheme());
  std::vector<ParameterBinding> bindings;
  for (const Parameter& parameter : scheme.parameters) {
    if (has_slider(parameter)) {
      if (std::optional<ParameterBinding> binding = array_binding(part, element, parameter)) {
        bindings.push_back(std::move(*binding));
      }
    }
  }
  const Parameter* local = scheme.find("local");
  const Parameter* tension = scheme.find("tension");
  if (local != nullptr && tension != nullptr) {
    if (const std::vector<LocalTarget> targets = local_targets(*local, part, element); !targets.empty()) {
      std::vector<double> inherited;
      std::ranges::transform(bindings, std::back_inserter(inherited), &ParameterBinding::value);
      if (inherited.empty()) {
        inherited = effective_numbers(part.scene(), *tension).to_vector();
      }
      return {local_tension_binding(part, element, *tension, targets, std::move(inherited))};
    }
  }
  return bindings;
}

}  // namespace taut::viewer
