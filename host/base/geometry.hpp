// Points and boxes in space. The vector type, its sum, scaling and cross product are those of the kernels.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/forms/calculus.hpp"

namespace taut {

/// An aggregate with no default member initialisers: write `Vec3 v{}` for zero.
using Vec3 = kernels::Vector<double>;

inline Vec3 operator-(Vec3 a, Vec3 b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }

// The kernels' `dot` adds its terms from z to x. These overloads add them from x to z, which is the rounding
// that written meshes and pictures have.
inline double dot(Vec3 a, Vec3 b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
inline double length(Vec3 a) { return std::sqrt(dot(a, a)); }
inline Vec3 normalised(Vec3 a) { return 1 / length(a) * a; }

inline Vec3 absolute(Vec3 a) { return {std::abs(a.x), std::abs(a.y), std::abs(a.z)}; }
inline bool is_finite(Vec3 a) { return std::isfinite(a.x + a.y + a.z); }

/// Each component rounded to the nearest float.
inline Vec3 as_floats(Vec3 a) {
  // GCC 12's vectoriser drops a conversion to float and back, unless the floats are volatile.
  const volatile float parts[] = {static_cast<float>(a.x), static_cast<float>(a.y), static_cast<float>(a.z)};
  return {parts[0], parts[1], parts[2]};
}

/// An axis-aligned box around the finite points that are added to it.
struct BoundingBox {
  static constexpr double kFar = std::numeric_limits<double>::infinity();
  Vec3 low = {kFar, kFar, kFar};
  Vec3 high = {-kFar, -kFar, -kFar};

  void add(Vec3 point) {
    if (is_finite(point)) {
      low = {std::min(low.x, point.x), std::min(low.y, point.y), std::min(low.z, point.z)};
      high = {std::max(high.x, point.x), std::max(high.y, point.y), std::max(high.z, point.z)};
    }
  }
  void add(const BoundingBox& other) {
    add(other.low);
    add(other.high);
  }
  [[nodiscard]] Vec3 size() const { return high - low; }
  [[nodiscard]] Vec3 centre() const { return 0.5 * (low + high); }
};

}  // namespace taut
