#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace taut {

struct Vector {
  double x = 0;
  double y = 0;
  double z = 0;
};

constexpr Vector operator+(Vector a, Vector b) { return {a.x + b.x, a.y + b.y, a.z + b.z}; }
constexpr Vector operator-(Vector a, Vector b) { return {a.x - b.x, a.y - b.y, a.z - b.z}; }
constexpr Vector operator*(double scale, Vector a) { return {scale * a.x, scale * a.y, scale * a.z}; }
constexpr double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
constexpr Vector cross(Vector a, Vector b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double length(Vector a) { return std::sqrt(dot(a, a)); }
inline Vector unit(Vector a) { return 1 / length(a) * a; }
inline Vector absolute(Vector a) { return {std::abs(a.x), std::abs(a.y), std::abs(a.z)}; }
inline bool is_finite(Vector a) { return std::isfinite(a.x + a.y + a.z); }

inline Vector as_floats(Vector a) {
  // GCC 12's vectoriser drops a conversion to float and back, unless the floats are volatile.
  const volatile float parts[] = {static_cast<float>(a.x), static_cast<float>(a.y), static_cast<float>(a.z)};
  return {parts[0], parts[1], parts[2]};
}

/// Bounds the finite points that it is given.
struct Box {
  static constexpr double kFar = std::numeric_limits<double>::infinity();
  Vector low = {kFar, kFar, kFar};
  Vector high = {-kFar, -kFar, -kFar};

  void add(Vector point) {
    if (is_finite(point)) {
      low = {std::min(low.x, point.x), std::min(low.y, point.y), std::min(low.z, point.z)};
      high = {std::max(high.x, point.x), std::max(high.y, point.y), std::max(high.z, point.z)};
    }
  }
  void add(const Box& other) {
    add(other.low);
    add(other.high);
  }
  [[nodiscard]] Vector size() const { return high - low; }
  [[nodiscard]] Vector centre() const { return 0.5 * (low + high); }
};

/// A point or a direction as seen from the front right and above, with z up in the world.
/// The result's x runs to the right, its y up, and its z toward the eye.
inline Vector in_view(Vector world) {
  static const Vector eye = unit({0.4, -1, 0.5});
  static const Vector right = unit(cross({0, 0, 1}, eye));
  static const Vector up = cross(eye, right);
  return {dot(world, right), dot(world, up), dot(world, eye)};
}

}  // namespace taut
