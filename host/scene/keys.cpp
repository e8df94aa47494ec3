#include "scene/keys.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/words.hpp"
#include "core/assert.hpp"
#include "scene/georeference_keys.hpp"
#include "scene/scan.hpp"

namespace taut::scheme {
namespace {

using Kind = Parameter::Kind;

bool is_among(std::string_view word, const std::vector<std::string_view>& words) {
  return std::ranges::find(words, word) != words.end();
}

std::string number_text(double number) { return std::isnan(number) ? "missing" : fmt::format("{}", number); }

/// `prefix` starts the message, for a key inside an entry of `local`.
void check_range(const Array& numbers, const Parameter& parameter, std::string_view prefix = {}) {
  const bool integer = parameter.kind == Kind::integer;
  const auto bad = find_number(numbers, [integer, low = parameter.low, high = parameter.high](double number) {
    return !(number >= low && number <= high) || (integer && number != std::floor(number));
  });
  if (bad) {
    throw Error(fmt::format("{}{} is {}; it must be a {} from {:g} to {:g}", prefix,
                            element_name(parameter.name, numbers.shape(), bad->index),
                            number_text(bad->number), integer ? "whole number" : "number", parameter.low,
                            parameter.high));
  }
}

std::string what_it_takes(const Parameter& parameter) {
  switch (parameter.kind) {
    case Kind::choice:
      return fmt::format("one of {}", fmt::join(parameter.choices, ", "));
    case Kind::flag:
      return parameter.shape.empty() ? "true or false" : fmt::format("true, false or {}", parameter.shape);
    case Kind::text:
      return "text";
    case Kind::list:
      return std::string(parameter.shape);
    case Kind::local:
      return "a list of changes";
    default:
      return parameter.choices.empty() ? "numbers" : fmt::format("numbers, or \"{}\"", parameter.choices[0]);
  }
}

void check_value(const Value& value, const Parameter& parameter) {
  const Kind kind = parameter.kind;
  const Array* numbers = value.numbers();
  if (const std::string* text = value.text(); text != nullptr && kind != Kind::local) {
    if (kind == Kind::text || is_among(*text, parameter.choices)) {
      return;
    }
    if (kind == Kind::choice) {
      throw Error(fmt::format(R"("{}" cannot be "{}"; {})", parameter.name, *text,
                              suggestion(*text, parameter.choices)));
    }
    throw Error(
        fmt::format(R"("{}" cannot be "{}"; it takes {})", parameter.name, *text, what_it_takes(parameter)));
  }
  if (numbers != nullptr && (kind == Kind::number || kind == Kind::integer)) {
    check_range(*numbers, parameter);
    return;
  }
  const bool fits = kind == Kind::data ? numbers != nullptr
                    : kind == Kind::flag
                        ? value.flag() != nullptr || (numbers != nullptr && !parameter.shape.empty())
                    : kind == Kind::local || kind == Kind::list
                        ? value.scenes() != nullptr || (numbers != nullptr && numbers->size() == 0)
                        : false;
  if (!fits) {
    throw Error(fmt::format("\"{}\" takes {}", parameter.name, what_it_takes(parameter)));
  }
}

LocalTension read_local_tension(const Scene& entry, std::string name, const Scheme& scheme) {
  const std::vector<std::string_view>& places = scheme.find("local")->choices;
  LocalTension local{std::move(name)};
  for (const auto& [key, value] : entry.entries()) {
    const auto place = std::ranges::find(places, key);
    if (key != "tension" && place == places.end()) {
      std::vector<std::string_view> known = places;
      known.emplace_back("tension");
      throw Error(fmt::format("{} has the key \"{}\", which scheme {} does not take there; {}", local.name,
                              key, scheme.name, suggestion(key, known)));
    }
    if (value.numbers() == nullptr || value.numbers()->rank() > 1) {
      throw Error(fmt::format("{}: \"{}\" takes a number or a pair of numbers", local.name, key));
    }
    if (place == places.end()) {
      continue;
    }
    if (!local.place.empty()) {
      throw Error(
          fmt::format(R"({} has both "{}" and "{}"; give each an entry)", local.name, local.place, key));
    }
    local.place = *place;
    for (const double index : value.numbers()->to_vector()) {
      if (!(index >= 0 && index < 1e15 && index == std::floor(index))) {
        throw Error(fmt::format("{}: \"{}\" holds {}; positions are whole numbers, from 0", local.name, key,
                                number_text(index)));
      }
      local.index.push_back(static_cast<std::size_t>(index));
    }
  }
  const Value* tension = entry.find("tension");
  if (local.place.empty() || tension == nullptr) {
    throw Error(fmt::format("{} needs \"tension\" and one of {}", local.name, fmt::join(places, ", ")));
  }
  check_range(*tension->numbers(), *scheme.find("tension"), local.name + ": ");
  const std::vector<double> pair = tension->numbers()->to_vector();
  if (pair.size() != 1 && pair.size() != 2) {
    throw Error(
        fmt::format("{}: \"tension\" has {} numbers; it takes T or [Tx, Ty]", local.name, pair.size()));
  }
  local.tension_x = pair.front();
  local.tension_y = pair.back();
  return local;
}

}  // namespace

void refuse_key(std::string_view key, const Scheme& scheme, std::span<const Scheme> all_schemes) {
  if (key == "data") {
    throw Error(R"("data" names a file, so it serves only in a scene file; give "values")");
  }
  std::vector<std::string_view> others;
  for (const Scheme& other : all_schemes) {
    if (other.find(key) != nullptr) {
      others.push_back(other.name);
    }
  }
  if (!others.empty()) {
    throw Error(fmt::format("scheme {} has no key \"{}\"; that belongs to {}", scheme.name, key,
                            fmt::join(others, ", ")));
  }
  std::vector<std::string_view> known{"version", "scheme", "surfaces", "data"};
  known.insert(known.end(), kGeoreferenceKeys.begin(), kGeoreferenceKeys.end());
  for (const Parameter& parameter : scheme.parameters) {
    known.push_back(parameter.name);
  }
  throw Error(fmt::format("unknown key \"{}\"; {}", key, suggestion(key, known)));
}

void LocalTension::check_index(const std::vector<std::size_t>& counts) const {
  const auto text = [](const std::vector<std::size_t>& numbers) {
    return numbers.size() == 1 ? fmt::format("{}", numbers[0])
                               : fmt::format("[{}]", fmt::join(numbers, ", "));
  };
  if (!std::ranges::equal(index, counts, std::less())) {
    std::vector<std::size_t> last = counts;
    std::ranges::for_each(last, [](std::size_t& count) { --count; });
    throw Error(fmt::format("{}: there is no {} {}; they run from {} to {}", name, place, text(index),
                            text(std::vector<std::size_t>(counts.size())), text(last)));
  }
}

Keys::Keys(const Scene& scene, const Scheme& scheme, std::span<const Scheme> all_schemes,
           std::shared_ptr<BuildCache> cache)
    : scene_(scene), scheme_(scheme), cache_(std::move(cache)) {
  for (const auto& [key, value] : scene.entries()) {
    if (const Parameter* known = scheme.find(key)) {
      check_value(value, *known);
    } else if (key != "version" && key != "scheme" && std::ranges::count(kGeoreferenceKeys, key) == 0) {
      refuse_key(key, scheme, all_schemes);
    }
  }
}

const Parameter& Keys::parameter(std::string_view key) const {
  const Parameter* found = scheme_.find(key);
  TAUT_ASSERT(found != nullptr);
  return *found;
}

std::string_view Keys::word(std::string_view key) const {
  const Value* value = scene_.find(key);
  return value != nullptr && value->text() != nullptr ? std::string_view(*value->text()) : std::string_view();
}

std::string_view Keys::choice(std::string_view key) const {
  return has(key) ? word(key) : parameter(key).choices.front();
}

bool Keys::flag(std::string_view key) const {
  const Value* value = scene_.find(key);
  return value != nullptr && value->flag() != nullptr && *value->flag();
}

const Array& Keys::required(std::string_view key) const {
  const Value* value = scene_.find(key);
  if (value == nullptr || value->numbers() == nullptr) {
    throw Error(fmt::format("scheme {} needs \"{}\": {}", scheme_.name, key, parameter(key).shape));
  }
  return *value->numbers();
}

Array Keys::numbers(std::string_view key, const Array::Shape& shape) const {
  Array numbers = has(key) ? required(key) : Array(parameter(key).initial);
  if (numbers.rank() == 0) {
    numbers = broadcast(numbers, shape);
  }
  if (numbers.shape() != shape) {
    const std::string_view general = parameter(key).shape;
    throw Error(fmt::format("\"{}\" is {}, but must be {}{}", key, shape_text(numbers.shape()),
                            shape_text(shape),
                            shape.empty() || general.empty() ? "" : fmt::format(" here ({})", general)));
  }
  return numbers;
}

std::span<const Scene> Keys::list(std::string_view key) const {
  const Value* value = scene_.find(key);
  return value != nullptr && value->scenes() != nullptr ? *value->scenes() : std::span<const Scene>();
}

std::vector<LocalTension> Keys::local_tensions() const {
  std::vector<LocalTension> local_tensions;
  for (const Scene& entry : list("local")) {
    local_tensions.push_back(
        read_local_tension(entry, fmt::format("\"local\"[{}]", local_tensions.size()), scheme_));
  }
  return local_tensions;
}

Memoizer Keys::memoizer(const std::vector<std::string_view>& keys) const {
  if (!cache_) {
    return {};
  }
  // Schemes that share code also share cache slots.
  Scene inputs{{"scheme", std::string(scheme_.name)}};
  for (const std::string_view key : keys) {
    if (has(key)) {
      inputs.set(key, *scene_.find(key));
    }
  }
  return {cache_, std::move(inputs)};
}

Array broadcast(Array number, const Array::Shape& shape) {
  TAUT_ASSERT(number.rank() == 0);
  for (const std::size_t count : shape) {
    number = number.repeated(number.rank(), count);
  }
  return number;
}

std::string element_name(std::string_view key, const Array::Shape& shape, std::size_t flat) {
  std::string index;
  for (std::size_t axis = shape.size(); axis-- > 0; flat /= shape[axis]) {
    index.insert(0, fmt::format("[{}]", flat % shape[axis]));
  }
  return fmt::format("\"{}\"{}", key, index);
}

void require_finite(const Array& numbers, std::string_view key) {
  if (const auto bad = find_number(numbers, [](double number) { return !std::isfinite(number); })) {
    throw Error(fmt::format("{} is {}; it must be a finite number",
                            element_name(key, numbers.shape(), bad->index), number_text(bad->number)));
  }
}

Array read_weights(const Keys& keys, std::string_view key, const Array::Shape& shape) {
  Array weights = keys.numbers(key, shape);
  require_finite(weights, key);
  if (const auto bad = find_number(weights, [](double weight) { return weight <= 0; })) {
    throw Error(fmt::format("{} is {}; a weight must be positive", element_name(key, shape, bad->index),
                            bad->number));
  }
  return weights;
}

}  // namespace taut::scheme
