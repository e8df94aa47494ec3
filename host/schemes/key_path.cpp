#include "schemes/key_path.hpp"

#include <fmt/format.h>

#include <charconv>
#include <optional>

#include "base/words.hpp"
#include "schemes/keys.hpp"
#include "schemes/model.hpp"

namespace taut::scheme {
namespace {

/// Removes the first step from a path, and gives it.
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

/// The shape that a parameter's description, such as "[ny][nx-1]", comes to for this scene's data.
std::optional<Array::Shape> shape_in(const Scene& scene, const Parameter& parameter) {
  if (parameter.shape.starts_with("T or")) {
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

/// What a key stands for, as a whole array.
Array spelled_out(const Scene& scene, const Parameter& parameter) {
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
  Array numbers = value != nullptr ? *value->numbers() : Array(parameter.initial);
  for (const std::size_t count : *shape) {
    numbers = numbers.repeated(numbers.rank(), count);
  }
  return numbers;
}

/// In an entry of `local`.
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

void set_in(Scene& scene, std::string_view path, double number) {
  const std::string_view whole = path;
  const std::string_view key = take_step(path);
  if (const Value* list = scene.find("surfaces"); list != nullptr && list->scenes() != nullptr) {
    std::vector<Scene> surfaces = *list->scenes();
    if (key == "surfaces") {
      Scene& chosen = surfaces[take_index(path, key, surfaces.size())];
      set_in(chosen, path, number);
    }
    for (std::size_t k = 0; key != "surfaces" && k < surfaces.size(); ++k) {
      set_in(surfaces[k], whole, number);
    }
    scene.set("surfaces", std::move(surfaces));
    return;
  }
  const Scheme& scheme = scheme_named(name_in(scene));
  const Parameter* parameter = scheme.find(key);
  if (parameter == nullptr) {
    refuse_key(key, scheme);
  }
  using Kind = Parameter::Kind;
  if (parameter->kind == Kind::local) {
    const Value* list = scene.find(key);
    std::vector<Scene> entries =
        list != nullptr && list->scenes() != nullptr ? *list->scenes() : std::vector<Scene>();
    Scene& entry = entries[take_index(path, key, entries.size())];
    set_in_entry(entry, path, number);
    scene.set(key, std::move(entries));
  } else if (parameter->kind != Kind::data && parameter->kind != Kind::number &&
             parameter->kind != Kind::integer) {
    throw Error(fmt::format("\"{}\" is not a number", key));
  } else if (path.empty()) {
    override_key(scene, key, number);
  } else {
    scene.set(key, with_element(spelled_out(scene, *parameter), key, path, number));
  }
}

}  // namespace

void set_number(Scene& scene, std::string_view path, double number) {
  try {
    set_in(scene, path, number);
  } catch (const Error& error) {
    throw Error(fmt::format("cannot vary {}: {}", path, error.what()));
  }
}

}  // namespace taut::scheme
