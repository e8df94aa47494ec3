// The one viewpoint of pictures and drawings in 3-D.
#pragma once

#include "base/geometry.hpp"

namespace taut::render {

/// A point or a direction as seen from the front right and above, with z up in the world.
/// The result's x runs to the right, its y up, and its z toward the eye.
inline Vec3 to_view(Vec3 world) {
  static const Vec3 eye = normalised({0.4, -1, 0.5});
  static const Vec3 right = normalised(cross(Vec3{0, 0, 1}, eye));
  static const Vec3 up = cross(eye, right);
  return {dot(world, right), dot(world, up), dot(world, eye)};
}

}  // namespace taut::render
