#include "scene/key_path.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <optional>

#include "base/words.hpp"
#include "scene/keys.hpp"

namespace taut::scheme {
namespace {

Array with_element(const Array& numbers, std::string_view key, std::string_view path, double number) {
  std::size_t flat = 0;
  for (const std::size_t count : numbers.shape()) {
    if (path.empty()) {
      throw Error(fmt::format("\"{}\" is {}; give an index for each axis", key, shape_text(numbers.shape())));
    }
    flat = flat * count + take_index(path, key, count);
  }
  if (!path.empty()) {
    throw Error(fmt::format("\"{}\" is {}, so the path is too long", key, shape_text(numbers.shape())));
  }
  std::vector<double> all = numbers.to_vector();
  all[flat] = number;
  return Array(std::move(all), numbers.shape());
}

/// Evaluates a parameter's shape, such as "[ny][nx-1]", for this scene's data.
std::optional<Array::Shape> shape_in(const Scene& scene, const Parameter& parameter) {
  if (parameter.shape == kAxisPair) {
    return Array::Shape{2};
  }
  const Value* data = scene.contains("values") ? scene.find("values") : scene.find("points");
  if (data == nullptr || data->numbers() == nullptr || data->numbers()->rank() == 0) {
    return std::nullopt;
  }
  const Array::Shape& nodes = data->numbers()->shape();
  if (parameter.shape.ends_with("for a curve") && !scene.contains("knots_y") && nodes.size() < 3) {
    return Array::Shape{nodes[0]};
  }
  Array::Shape shape;
  for (std::string_view rest = parameter.shape; rest.starts_with('[');
       rest.remove_prefix(rest.find(']') + 1)) {
    const std::string_view axis = rest.substr(1, rest.find(']') - 1);
    const std::size_t which = axis.starts_with("nx") && nodes.size() > 1 ? 1 : 0;
    if (!axis.starts_with('n') || axis.find('+') != std::string_view::npos) {
      return std::nullopt;
    }
    shape.push_back(nodes[which] - (axis.ends_with("-1") && nodes[which] > 0 ? 1 : 0));
  }
  return shape;
}

/// The key's value as a full array, with a single number or the default broadcast.
Array expanded(const Scene& scene, const Parameter& parameter) {
  const Value* value = scene.find(parameter.name);
  if (value == nullptr && parameter.name.starts_with("tension_")) {
    value = scene.find("tension");
  }
  if (value != nullptr && value->numbers() == nullptr) {
    throw Error(fmt::format("\"{}\" holds no numbers", parameter.name));
  }
  if (value != nullptr && value->numbers()->rank() > 0) {
    return *value->numbers();
  }
  const std::optional<Array::Shape> shape = shape_in(scene, parameter);
  if (!shape || (value == nullptr && parameter.initial == 0)) {
    throw Error(fmt::format("the scene must give \"{}\" in full", parameter.name));
  }
  return broadcast(value != nullptr ? *value->numbers() : Array(parameter.initial), *shape);
}

/// Sets a number in an entry of `local`.
void set_in_entry(Scene& entry, std::string_view path, double number) {
  const std::string_view key = take_step(path);
  const Value* value = entry.find(key);
  if (value == nullptr || value->numbers() == nullptr) {
    throw Error(fmt::format("that entry has no number \"{}\"", key));
  }
  const Array& numbers = *value->numbers();
  const bool pair = key == "tension" && numbers.rank() == 0;
  entry.set(key, path.empty() ? Array(number)
                              : with_element(pair ? numbers.repeated(0, 2) : numbers, key, path, number));
}

}  // namespace

std::string_view take_step(std::string_view& path) {
  const std::string_view step = path.substr(0, path.find('.'));
  path.remove_prefix(std::min(step.size() + 1, path.size()));
  return step;
}

std::size_t take_index(std::string_view& path, std::string_view key, std::size_t count) {
  const std::string_view step = take_step(path);
  std::size_t index = count;
  const char* end = step.data() + step.size();
  if (std::from_chars(step.data(), end, index).ptr != end || index >= count) {
    throw Error(count == 0 ? fmt::format("\"{}\" has no entries", key)
                           : fmt::format(R"("{}" takes an index from 0 to {} there, not "{}")", key,
                                         count - 1, step));
  }
  return index;
}

void set_element(Scene& scene, const Parameter& parameter, std::string_view path, double number) {
  const std::string_view key = parameter.name;
  using Kind = Parameter::Kind;
  if (parameter.kind == Kind::local) {
    const Value* list = scene.find(key);
    std::vector<Scene> entries =
        list != nullptr && list->scenes() != nullptr ? *list->scenes() : std::vector<Scene>();
    Scene& entry = entries[take_index(path, key, entries.size())];
    set_in_entry(entry, path, number);
    scene.set(key, std::move(entries));
  } else if (parameter.kind != Kind::data && parameter.kind != Kind::number &&
             parameter.kind != Kind::integer) {
    throw Error(fmt::format("\"{}\" is not a number", key));
  } else if (path.empty()) {
    scene.set(key, number);
  } else {
    scene.set(key, with_element(expanded(scene, parameter), key, path, number));
  }
}

}  // namespace taut::scheme
