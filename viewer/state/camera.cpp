#include "state/camera.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <limits>

namespace taut::viewer {
namespace {

constexpr double kHalfHeight = 0.25;  // of the picture, at unit distance
constexpr double kDepthOfStage = 40;  // beyond the target; the stage is about 2 across
constexpr double kLeastDistance = 1e-3;
constexpr double kMostDistance = 1e3;
constexpr double kRadiansAPixel = 0.007;
constexpr double kRightAngle = glm::radians(90.0);

}  // namespace

void Camera::look_from(Viewpoint viewpoint) {
  constexpr std::array<glm::dvec2, 4> kDegrees = {{{-32, 30}, {0, 90}, {0, 0}, {90, 0}}};
  const glm::dvec2 angles = glm::radians(kDegrees.at(static_cast<std::size_t>(viewpoint)));
  yaw_ = angles.x;
  pitch_ = angles.y;
}

void Camera::fit(std::span<const glm::dvec3> points) {
  if (points.empty()) {
    return;
  }
  // In the camera's axes, each side of the picture is a plane that leans out by `slope`. Push each in until
  // it touches a point; the eye is where opposite sides meet.
  const glm::dvec2 filled(std::max(0.6, 1 - 190 / size.x),
                          0.88);  // The rest is for labels and the colour bar.
  const glm::dvec2 half = filled * kHalfHeight * glm::dvec2(size.x / size.y, 1);
  const glm::dvec2 slope = orthographic ? glm::dvec2(0) : half;
  const glm::dmat3 to_camera = glm::transpose(axes());
  glm::dvec3 low(std::numeric_limits<double>::infinity());
  glm::dvec3 high = -low;
  for (const glm::dvec3 point : points) {
    const glm::dvec3 seen = to_camera * point;
    low = glm::min(low, seen - glm::dvec3(slope * seen.z, 0));
    high = glm::max(high, seen + glm::dvec3(slope * seen.z, 0));
  }
  const glm::dvec3 middle = (low + high) / 2.0;
  const glm::dvec2 needed = glm::dvec2(high - low) / (2.0 * half);
  target_ = axes() * middle;
  distance_ =
      std::clamp(std::max(needed.x, needed.y) - (orthographic ? 0 : middle.z), kLeastDistance, kMostDistance);
}

void Camera::orbit(glm::dvec2 pixels) {
  yaw_ -= pixels.x * kRadiansAPixel;
  pitch_ = std::clamp(pitch_ + pixels.y * kRadiansAPixel, -kRightAngle, kRightAngle);
}

void Camera::pan(glm::dvec2 pixels) {
  target_ -= axes() * glm::dvec3(pixels.x, -pixels.y, 0) * pixel_length(target_);
}

void Camera::zoom(double factor, glm::dvec3 anchor) {
  const double distance = std::clamp(distance_ / factor, kLeastDistance, kMostDistance);
  target_ = glm::mix(anchor, target_, distance / distance_);
  distance_ = distance;
}

glm::dmat3 Camera::axes() const {
  const glm::dvec3 right(std::cos(yaw_), std::sin(yaw_), 0);
  const glm::dvec3 back(right.y * std::cos(pitch_), -right.x * std::cos(pitch_), std::sin(pitch_));
  return {right, glm::cross(back, right), back};
}

glm::dmat4 Camera::view() const { return glm::lookAt(target_ + distance_ * backward(), target_, axes()[1]); }

glm::dmat4 Camera::projection() const {
  const double aspect = size.x / size.y;
  if (orthographic) {
    const double half = kHalfHeight * distance_;
    return glm::ortho(-half * aspect, half * aspect, -half, half, distance_ - kDepthOfStage,
                      distance_ + kDepthOfStage);
  }
  return glm::perspective(2 * std::atan(kHalfHeight), aspect, distance_ / 20, distance_ + kDepthOfStage);
}

double Camera::depth(glm::dvec3 point) const {
  return orthographic ? distance_ : distance_ - glm::dot(point - target_, backward());
}

double Camera::pixel_length(glm::dvec3 point) const { return 2 * kHalfHeight * depth(point) / size.y; }

glm::dvec3 Camera::point(glm::dvec2 pixel, glm::dvec3 beside) const {
  const glm::dvec2 offset = (pixel - size / 2.0) * pixel_length(beside);
  return target_ + axes() * glm::dvec3(offset.x, -offset.y, glm::dot(beside - target_, backward()));
}

Ray Camera::ray(glm::dvec2 pixel) const {
  const glm::dvec3 through = point(pixel, target_);
  const glm::dvec3 origin =
      orthographic ? through + kDepthOfStage * backward() : target_ + distance_ * backward();
  return {origin, glm::normalize(through - origin)};
}

glm::dvec2 Camera::pixel(glm::dvec3 point) const {
  if (depth(point) <= 0) {
    return glm::dvec2(std::numeric_limits<double>::quiet_NaN());
  }
  const glm::dvec3 seen = (point - target_) * axes();
  return size / 2.0 + glm::dvec2(seen.x, -seen.y) / pixel_length(point);
}

}  // namespace taut::viewer
