// A camera that orbits a target with z up. Pixels count from the picture's top left corner.
#pragma once

#include <cstdint>
#include <glm/mat3x3.hpp>
#include <glm/mat4x4.hpp>
#include <glm/vec2.hpp>
#include <glm/vec3.hpp>
#include <span>

namespace taut::viewer {

struct PickRay {
  glm::dvec3 origin{};
  glm::dvec3 direction{};  ///< Of unit length.

  [[nodiscard]] glm::dvec3 at(double distance) const { return origin + distance * direction; }
};

enum class Viewpoint : std::uint8_t { oblique, top, front, side };

class OrbitCamera {
 public:
  glm::dvec2 size{1, 1};  ///< Of the picture.
  bool orthographic = false;

  void look_from(Viewpoint viewpoint);
  /// Moves as close as possible while all the points stay in the picture.
  void fit(std::span<const glm::dvec3> points);
  void orbit(glm::dvec2 pixels);
  void pan(glm::dvec2 pixels);
  /// Moves `factor` times closer to `anchor`, which stays at the same pixel.
  void zoom(double factor, glm::dvec3 anchor);

  [[nodiscard]] glm::dmat4 view() const;
  [[nodiscard]] glm::dmat4 projection() const;
  [[nodiscard]] glm::dvec3 backward() const { return axes()[2]; }
  [[nodiscard]] glm::dvec3 target() const { return target_; }

  [[nodiscard]] PickRay ray(glm::dvec2 pixel) const;
  /// NaN for a point behind the camera.
  [[nodiscard]] glm::dvec2 pixel(glm::dvec3 point) const;
  /// The point under `pixel` at the same depth as `reference`.
  [[nodiscard]] glm::dvec3 point(glm::dvec2 pixel, glm::dvec3 reference) const;
  /// The length that one pixel covers at a point.
  [[nodiscard]] double pixel_length(glm::dvec3 point) const;

  bool operator==(const OrbitCamera&) const = default;

 private:
  /// Right, up and backward.
  [[nodiscard]] glm::dmat3 axes() const;
  [[nodiscard]] double depth(glm::dvec3 point) const;

  glm::dvec3 target_{};
  double distance_ = 4;
  double yaw_ = 0;
  double pitch_ = 0;
};

}  // namespace taut::viewer
