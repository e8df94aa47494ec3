#include <fmt/format.h>

#include <algorithm>

#include "geo/crs.hpp"
#include "schemes/recipe.hpp"
#include "taut/schemes.hpp"

namespace taut {
namespace {

/// Empty unless the key ties a cell to the whole grid.
std::string tie_to_whole(const std::string& key, const Value& value) {
  const std::string word = value.text() != nullptr ? *value.text() : "";
  const bool listed = value.numbers() != nullptr ? value.numbers()->rank() > 0 : value.scenes() != nullptr;
  if (key == "slopes" && word == "monotone") {
    return "monotone slopes are not local, as they follow the trend of the whole grid";
  }
  if (key == "closed" && word != "none") {
    return "a closed axis is not local, as it joins the grid's two ends";
  }
  if ((key == "scheme" && word == "nurbs") || (key == "base" && word == "bezier")) {
    return fmt::format("{} {} is not local, as its knots are laid over the whole grid", key, word);
  }
  if (key == "convex" && (value.flag() == nullptr || *value.flag())) {
    return "\"convex\" is not local, as it is chosen for whole strips";
  }
  if (listed && key != "blend_tension" && std::ranges::count(kGeoreferenceKeys, key) == 0) {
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
  bool spline = false;
  bool slack = false;
  for (const auto& [key, value] : keys.entries()) {
    if (std::string tie = tie_to_whole(key, value); !tie.empty()) {
      return {std::nullopt, std::move(tie)};
    }
    spline = spline || (key == "slopes" && value.text() != nullptr && *value.text() == "spline");
    slack = slack || (key.starts_with("tension") && value.numbers() != nullptr && (*value.numbers())() < 1);
  }
  if (spline) {
    // Its dependence on a node falls by 2 + √3 or more with each step, at tensions from 1 up.
    return {slack ? std::nullopt : std::optional<std::size_t>(32),
            "spline slopes are not local, as each depends on its whole row and column"};
  }
  // Slopes look two nodes away, and a sample on a node may take the cell on either side. A B-spline feels
  // the end of its knots from further off.
  return {scheme.name == "blend" ? 5 : 3, ""};
}

}  // namespace taut
