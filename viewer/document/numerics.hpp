// Small numerical helpers for GLM's vectors and for sample positions.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <vector>

namespace taut::viewer {

inline glm::dvec3 to_glm(const std::array<double, 3>& point) { return {point[0], point[1], point[2]}; }

inline bool is_finite(glm::dvec2 point) { return std::isfinite(point.x + point.y); }
inline bool is_finite(glm::dvec3 point) { return std::isfinite(point.x + point.y + point.z); }

inline double max_component(glm::dvec3 vector) { return std::max({vector.x, vector.y, vector.z}); }

/// `count` evenly spaced values, both ends included.
inline std::vector<double> linspace(double from, double to, std::size_t count) {
  std::vector<double> values(count, from);
  for (std::size_t k = 1; k < count; ++k) {
    values[k] = std::lerp(from, to, static_cast<double>(k) / static_cast<double>(count - 1));
  }
  return values;
}

}  // namespace taut::viewer
