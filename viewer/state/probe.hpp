// What the model is like at one site, and along a cut through it.
#pragma once

#include <string>
#include <vector>

#include "state/model.hpp"

namespace taut::viewer {

struct Reading {
  std::string name;
  std::vector<double> numbers;
};

/// The position, and then the normal and curvatures of a surface, or the tangent and curvature of a curve.
std::vector<Reading> readings(const Model& model, const Site& site);

struct Section {
  std::vector<glm::dvec3> cut;      ///< Through the site.
  std::vector<glm::dvec3> nearest;  ///< The cut through the nearest line of nodes.
  std::vector<glm::dvec3> data;     ///< Those nodes.
  glm::dvec3 point{};               ///< At the site.
  glm::ivec2 plane{0, 2};           ///< The two coordinates that show the cut best.
};

/// The cut along an axis. Of a large grid, the stretch around the site.
Section section(const Model& model, const Site& site, Axis along);

}  // namespace taut::viewer
