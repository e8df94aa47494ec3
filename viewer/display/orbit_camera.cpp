#include "display/orbit_camera.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <limits>

#include "base/missing.hpp"

namespace taut::viewer {
namespace {

constexpr double kHalfHeight = 0.25;  // of the picture, at unit distance
constexpr double kSceneDepth = 40;    // beyond the target; the model is about 2 across
constexpr double kLeastDistance = 1e-3;
constexpr double kMostDistance = 1e3;
constexpr double kRadiansPerPixel = 0.007;
constexpr double kRightAngle = glm::radians(90.0);

}  // namespace

void OrbitCamera::look_from(Viewpoint viewpoint) {
  constexpr std::array<glm::dvec2, 4> kDegrees = {{{-32, 30}, {0, 90}, {0, 0}, {90, 0}}};
  const glm::dvec2 angles = glm::radians(kDegrees.at(static_cast<std::size_t>(viewpoint)));
  yaw_ = angles.x;
  pitch_ = angles.y;
}

void OrbitCamera::fit(std::span<const glm::dvec3> points) {
  if (points.empty()) {
    return;
  }
  // In the camera's axes, each side of the picture is a plane that leans out by `slope`. Push each in until
  // it touches a point; the eye is where opposite sides meet.
  // A margin is left for labels and the colour bar.
  const glm::dvec2 filled(std::max(0.6, 1 - 190 / size.x), 0.88);
  const glm::dvec2 half = filled * kHalfHeight * glm::dvec2(size.x / size.y, 1);
  const glm::dvec2 slope = orthographic ? glm::dvec2(0) : half;
  const glm::dmat3 to_camera = glm::transpose(axes());
  glm::dvec3 low(std::numeric_limits<double>::infinity());
  glm::dvec3 high = -low;
  for (const glm::dvec3 point : points) {
    const glm::dvec3 in_view = to_camera * point;
    low = glm::min(low, in_view - glm::dvec3(slope * in_view.z, 0));
    high = glm::max(high, in_view + glm::dvec3(slope * in_view.z, 0));
  }
  const glm::dvec3 middle = (low + high) / 2.0;
  const glm::dvec2 needed = glm::dvec2(high - low) / (2.0 * half);
  target_ = axes() * middle;
  distance_ =
      std::clamp(std::max(needed.x, needed.y) - (orthographic ? 0 : middle.z), kLeastDistance, kMostDistance);
}

void OrbitCamera::orbit(glm::dvec2 pixels) {
  yaw_ -= pixels.x * kRadiansPerPixel;
  pitch_ = std::clamp(pitch_ + pixels.y * kRadiansPerPixel, -kRightAngle, kRightAngle);
}

void OrbitCamera::pan(glm::dvec2 pixels) {
  target_ -= axes() * glm::dvec3(pixels.x, -pixels.y, 0) * pixel_length(target_);
}

void OrbitCamera::zoom(double factor, glm::dvec3 anchor) {
  const double distance = std::clamp(distance_ / factor, kLeastDistance, kMostDistance);
  target_ = glm::mix(anchor, target_, distance / distance_);
  distance_ = distance;
}

glm::dmat3 OrbitCamera::axes() const {
  const glm::dvec3 right(std::cos(yaw_), std::sin(yaw_), 0);
  const glm::dvec3 back(right.y * std::cos(pitch_), -right.x * std::cos(pitch_), std::sin(pitch_));
  return {right, glm::cross(back, right), back};
}

glm::dmat4 OrbitCamera::view() const {
  return glm::lookAt(target_ + distance_ * backward(), target_, axes()[1]);
}

glm::dmat4 OrbitCamera::projection() const {
  const double aspect = size.x / size.y;
  if (orthographic) {
    const double half = kHalfHeight * distance_;
    return glm::ortho(-half * aspect, half * aspect, -half, half, distance_ - kSceneDepth,
                      distance_ + kSceneDepth);
  }
  return glm::perspective(2 * std::atan(kHalfHeight), aspect, distance_ / 20, distance_ + kSceneDepth);
}

double OrbitCamera::depth(glm::dvec3 point) const {
  return orthographic ? distance_ : distance_ - glm::dot(point - target_, backward());
}

double OrbitCamera::pixel_length(glm::dvec3 point) const { return 2 * kHalfHeight * depth(point) / size.y; }

glm::dvec3 OrbitCamera::point(glm::dvec2 pixel, glm::dvec3 reference) const {
  const glm::dvec2 offset = (pixel - size / 2.0) * pixel_length(reference);
  return target_ + axes() * glm::dvec3(offset.x, -offset.y, glm::dot(reference - target_, backward()));
}

PickRay OrbitCamera::ray(glm::dvec2 pixel) const {
  const glm::dvec3 through = point(pixel, target_);
  const glm::dvec3 origin =
      orthographic ? through + kSceneDepth * backward() : target_ + distance_ * backward();
  return {origin, glm::normalize(through - origin)};
}

glm::dvec2 OrbitCamera::pixel(glm::dvec3 point) const {
  if (depth(point) <= 0) {
    return glm::dvec2(kMissing);
  }
  const glm::dvec3 in_view = (point - target_) * axes();
  return size / 2.0 + glm::dvec2(in_view.x, -in_view.y) / pixel_length(point);
}

}  // namespace taut::viewer
