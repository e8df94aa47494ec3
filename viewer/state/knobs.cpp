// Turns the schemes' descriptions of their parameters into knobs. No scheme is named here.
#include <algorithm>
#include <glm/common.hpp>
#include <numeric>
#include <utility>

#include "state/edits.hpp"

namespace taut::viewer {
namespace {

/// To a NURBS its weights are data, since one value for all of them changes nothing. One alone does.
Parameter weights_shaped(std::string_view shape) {
  return {.name = "weights",
          .kind = Parameter::Kind::number,
          .shape = shape,
          .help = "How strongly this control point draws the surface toward itself.",
          .initial = 1,
          .slider_low = 0.05,
          .slider_high = 20,
          .logarithmic = true};
}

const Parameter surface_weights = weights_shaped("[ny][nx]");
const Parameter curve_weights = weights_shaped("[n]");

bool has_slider(const Parameter& parameter) { return parameter.slider_low < parameter.slider_high; }

const Array* numbers_of(const Scene& scene, std::string_view key) {
  const Value* value = scene.find(key);
  return value != nullptr ? value->numbers() : nullptr;
}

bool refines_tension(const Parameter& parameter) { return parameter.name.starts_with("tension_"); }

/// What holds for a parameter: its own numbers, those of the `tension` that it refines, or its default.
Array numbers_in_force(const Scene& scene, const Parameter& parameter) {
  const Array* numbers = numbers_of(scene, parameter.name);
  if (numbers == nullptr && refines_tension(parameter)) {
    numbers = numbers_of(scene, "tension");
  }
  return numbers != nullptr && numbers->size() > 0 ? *numbers : Array(parameter.initial);
}

Knob knob_over(const Parameter& parameter, const std::vector<double>& numbers,
               std::function<Edit(double)> set) {
  const auto [low, high] = std::ranges::minmax(numbers);
  const double mean = std::reduce(numbers.begin(), numbers.end()) / static_cast<double>(numbers.size());
  return {std::string(parameter.name), &parameter, low == high ? low : mean, low == high ? "" : "varies",
          std::move(set)};
}

/// The entries of a parameter's array that belong to a place.
struct Entries {
  Array::Shape shape;
  std::vector<std::size_t> indices = {0};
};

/// Reads a shape such as "[ny][nx-1]". A node owns the intervals on both its sides.
std::optional<Entries> entries_at(std::string_view shape, const Part& part, const Place& place) {
  const glm::ivec2 nodes = part.data_size();
  Entries entries;
  while (shape.starts_with("[n")) {
    const std::string_view length = shape.substr(1, shape.find(']') - 1);
    shape.remove_prefix(length.size() + 2);
    const int axis = length.starts_with("ny") ? 1 : 0;
    const int intervals = length.ends_with("-1") ? 1 : 0;
    const int size = nodes[axis] - intervals;
    const int first = std::max(0, place.from[axis] - (place.is_point() ? intervals : 0));
    const int last = std::min(size - 1, place.to()[axis] - (place.is_point() ? 0 : intervals));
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

std::optional<Knob> array_knob(const Part& part, const Place& place, const Parameter& parameter) {
  const std::optional<Entries> entries = entries_at(parameter.shape, part, place);
  if (!entries) {
    return std::nullopt;
  }
  Array all = numbers_in_force(part.scene(), parameter);
  if (all.shape() != entries->shape) {
    all = all.rank() == 0 ? all : Array(parameter.initial);
    std::for_each(entries->shape.rbegin(), entries->shape.rend(),
                  [&](auto size) { all = all.repeated(0, size); });
  }
  std::vector<double> own;
  for (const std::size_t index : entries->indices) {
    own.push_back(all.rank() == 1 ? all(index) : all(index / all.shape()[1], index % all.shape()[1]));
  }
  return knob_over(parameter, own,
                   [all, indices = entries->indices, place, key = parameter.name](double value) {
                     return in_part(place.part, [=](Scene& scene) {
                       std::vector<double> numbers = all.to_vector();
                       std::ranges::for_each(indices, [&](std::size_t index) { numbers[index] = value; });
                       scene.set(key, Array(std::move(numbers), all.shape()));
                     });
                   });
}

/// Where an entry of `local` applies.
struct Address {
  std::string_view key;
  Array index;

  [[nodiscard]] bool names(const Scene& entry) const {
    const Array* other = numbers_of(entry, key);
    return other != nullptr && other->to_vector() == index.to_vector();
  }
};

/// The entries of `local` that set a place. Where the scheme has no `point`, a node is its four edges.
std::vector<Address> addresses_of(const Parameter& local, const Part& part, const Place& place) {
  std::vector<Address> addresses;
  const auto add = [&](std::string_view key, glm::ivec2 at) {
    if (std::ranges::count(local.choices, key) > 0) {
      const glm::dvec2 index = at;
      addresses.push_back(
          {key, part.surface().is_curve() ? Array(index.x) : Array(std::vector{index.x, index.y})});
    }
  };
  using Kind = Place::Kind;
  add(place.kind == Kind::patch    ? "patch"
      : place.kind == Kind::edge_x ? "edge_x"
      : place.kind == Kind::edge_y ? "edge_y"
                                   : "point",
      place.from);
  if (addresses.empty() && place.kind == Kind::node) {
    for (const int axis : {0, 1}) {
      for (const int back : {1, 0}) {
        glm::ivec2 start = place.from;
        start[axis] -= back;
        if (start[axis] >= 0 && start[axis] < part.last_node()[axis]) {
          add(axis == 0 ? "edge_x" : "edge_y", start);
        }
      }
    }
  }
  return addresses;
}

std::vector<Scene> local_entries(const Scene& scene) {
  const Value* local = scene.find("local");
  return local != nullptr && local->scenes() != nullptr ? *local->scenes() : std::vector<Scene>();
}

Knob local_tension_knob(const Part& part, const Place& place, const Parameter& tension,
                        const std::vector<Address>& addresses, std::vector<double> inherited) {
  for (const Scene& entry : local_entries(part.scene())) {
    if (const Array* own = numbers_of(entry, "tension"); own != nullptr && addresses.front().names(entry)) {
      inherited = own->to_vector();
    }
  }
  return knob_over(tension, inherited, [addresses, place](double value) {
    return in_part(place.part, [=](Scene& scene) {
      // Entries apply in order, so the newest goes last.
      std::vector<Scene> entries = local_entries(scene);
      for (const Address& address : addresses) {
        std::erase_if(entries, [&](const Scene& entry) { return address.names(entry); });
        entries.push_back({{std::string(address.key), address.index}, {"tension", value}});
      }
      scene.set("local", std::move(entries));
    });
  });
}

}  // namespace

std::vector<Knob> scheme_knobs(const Model& model) {
  const Part& part = model.parts().front();
  std::vector<Knob> knobs;
  for (const Parameter& parameter : scheme_named(part.surface().scheme()).parameters) {
    if (!has_slider(parameter)) {
      continue;
    }
    knobs.push_back(knob_over(parameter, numbers_in_force(part.scene(), parameter).to_vector(),
                              [&parameter](double value) {
                                const bool whole = parameter.kind == Parameter::Kind::integer;
                                return set_key(parameter.name, whole ? std::round(value) : value);
                              }));
    knobs.back().words = parameter.choices;
    const bool inherits = refines_tension(parameter) && !part.scene().contains(parameter.name);
    if (const Value* value = part.scene().find(inherits ? "tension" : parameter.name);
        value != nullptr && value->text() != nullptr) {
      knobs.back().note = *value->text();
    }
  }
  return knobs;
}

std::vector<Knob> local_knobs(const Model& model, const Place& place) {
  const Part& part = model.parts()[place.part];
  if (part.has_control_points()) {
    const Parameter& weights = part.surface().is_curve() ? curve_weights : surface_weights;
    const auto knob =
        place.kind == Place::Kind::control_point ? array_knob(part, place, weights) : std::nullopt;
    return knob ? std::vector{*knob} : std::vector<Knob>();
  }
  const Scheme& scheme = scheme_named(part.surface().scheme());
  std::vector<Knob> knobs;
  for (const Parameter& parameter : scheme.parameters) {
    if (has_slider(parameter)) {
      if (std::optional<Knob> knob = array_knob(part, place, parameter)) {
        knobs.push_back(std::move(*knob));
      }
    }
  }
  const Parameter* local = scheme.find("local");
  const Parameter* tension = scheme.find("tension");
  if (local != nullptr && tension != nullptr) {
    if (const std::vector<Address> addresses = addresses_of(*local, part, place); !addresses.empty()) {
      std::vector<double> inherited;
      std::ranges::transform(knobs, std::back_inserter(inherited), &Knob::value);
      if (inherited.empty()) {
        inherited = numbers_in_force(part.scene(), *tension).to_vector();
      }
      return {local_tension_knob(part, place, *tension, addresses, std::move(inherited))};
    }
  }
  return knobs;
}

}  // namespace taut::viewer
