#pragma once

#include <string>
#include <utility>
#include <vector>

#include "state/model.hpp"

namespace taut::viewer {

/// The control net of a NURBS, or of the NURBS that another scheme's surface is.
struct Net {
  std::vector<std::pair<glm::dvec3, glm::dvec3>> legs;
  std::string why_none;
};

Net net_of(const Model& model);

}  // namespace taut::viewer
