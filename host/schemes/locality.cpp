#include <fmt/format.h>

#include <algorithm>

#include "scene/georeference_keys.hpp"
#include "schemes/registry.hpp"
#include "taut/schemes.hpp"

namespace taut {
namespace {

/// Why this entry makes every cell depend on the whole grid, or an empty string.
std::string why_not_local(const scheme::SchemeDefinition& definition, const std::string& key,
                          const Value& value) {
  const std::string word = value.text() != nullptr ? *value.text() : "";
  const bool listed = value.numbers() != nullptr ? value.numbers()->rank() > 0 : value.scenes() != nullptr;
  if (key == "slopes" && word == "monotone") {
    return "monotone slopes are not local, as they follow the trend of the whole grid";
  }
  if (key == "closed" && word != "none") {
    return "a closed axis is not local, as it joins the grid's two ends";
  }
  if (std::string why = definition.why_not_local != nullptr ? definition.why_not_local(key, value) : "";
      !why.empty()) {
    return why;
  }
  const Parameter* parameter = definition.description.find(key);
  const bool axis_pair = parameter != nullptr && parameter->shape == scheme::kAxisPair;
  if (listed && !axis_pair && std::ranges::count(kGeoreferenceKeys, key) == 0) {
    return fmt::format("\"{}\" is not local, as it refers to the nodes of the whole grid", key);
  }
  return "";
}

}  // namespace

Locality locality_of(const Scene& keys) {
  const Scheme& scheme = scheme_named(scheme::name_in(keys));
  if (scheme.curve) {
    return {std::nullopt, fmt::format("scheme {} takes no grid", scheme.name)};
  }
  const scheme::SchemeDefinition& definition = *scheme::find_definition(scheme.name);
  bool spline = false;
  bool loose = false;
  for (const auto& [key, value] : keys.entries()) {
    if (std::string why = why_not_local(definition, key, value); !why.empty()) {
      return {std::nullopt, std::move(why)};
    }
    spline = spline || (key == "slopes" && value.text() != nullptr && *value.text() == "spline");
    loose = loose || (key.starts_with("tension") && value.numbers() != nullptr && (*value.numbers())() < 1);
  }
  if (spline) {
    // A spline slope's dependence on a node decays by a factor of 2 + √3 or more a step, at tensions from 1
    // up.
    return {loose ? std::nullopt : std::optional<std::size_t>(32),
            "spline slopes are not local, as each depends on its whole row and column"};
  }
  return {definition.halo, ""};
}

}  // namespace taut
