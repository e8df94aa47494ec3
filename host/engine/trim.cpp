#include "taut/trim.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/surface_data.hpp"
#include "schemes/splines/trim.hpp"

namespace taut {

bool is_trimmed(const Surface& surface) {
  return std::ranges::any_of(surface.parts(), [](const auto& part) { return part->trim() != nullptr; });
}

std::vector<TrimLoop> trim_loops(const Surface& surface, double tolerance) {
  if (!(tolerance > 0)) {
    throw Error(fmt::format("the tolerance is {}; it must be positive", tolerance));
  }
  const scheme::Trim* trim = surface.parts()[0]->trim();
  return trim != nullptr ? trim->polygons(tolerance) : std::vector<TrimLoop>();
}

Surface untrimmed(const Surface& surface) {
  return is_trimmed(surface) ? Surface(untrimmed(whole_scene(surface))) : surface;
}

}  // namespace taut
