#pragma once

#include <string>
#include <utility>
#include <vector>

#include "state/model.hpp"

namespace taut::viewer {

/// A conversion to NURBS is redone at each move of a slider, and beyond this its net is a solid mass of
/// lines.
constexpr std::size_t kMostNodesToConvert = 2500;

/// The control net of a NURBS, or of the NURBS that another scheme's surface is.
struct Net {
  std::vector<std::pair<glm::dvec3, glm::dvec3>> legs;
  std::string why_none;
};

Net net_of(const Model& model);

}  // namespace taut::viewer
