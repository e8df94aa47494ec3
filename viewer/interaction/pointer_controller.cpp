#include "interaction/pointer_controller.hpp"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <utility>

namespace taut::viewer {
namespace {

constexpr double kDragThreshold = 4;  // pixels
constexpr double kZoomPerNotch = 1.18;

}  // namespace

void PointerController::hover() {
  const Picker picker = session_.picker();
  location_ = picker.location(pixel_);
  marker_ = picker.marker(pixel_, session_.markers(), location_);
  if (marker_ && marker_->element.kind == GridElement::Kind::node) {
    location_ = SurfaceLocation{marker_->element.part, marker_->element.from};
  }
  session_.probe = location_.value_or(session_.probe);
}

void PointerController::leave() {
  location_.reset();
  marker_.reset();
}

void PointerController::move(glm::dvec2 pixel) {
  const glm::dvec2 moved = pixel - std::exchange(pixel_, pixel);
  if (!press_) {
    hover();
    return;
  }
  if (marker_ && !marker_->element.exists_in(session_.model())) {
    marker_.reset();
  }
  press_->dragging = press_->dragging || glm::distance(pixel, press_->pixel) > kDragThreshold;
  if (!press_->dragging || moved == glm::dvec2(0)) {
    return;
  }
  if (press_->mode == DragMode::pan) {
    session_.camera.pan(moved);
  } else if (marker_ && session_.model().parts()[marker_->element.part].data()) {
    drag_marker(*press_, *marker_);
  } else {
    marker_.reset();
    session_.camera.orbit(moved);
  }
}

void PointerController::drag_marker(const PointerPress& press, PointMarker& marker) {
  session_.stop_sweep(false);
  const SceneModel& start = session_.document().committed();
  const OrbitCamera& camera = session_.camera;
  const glm::dvec3 grabbed = session_.transform.to_world(press.grabbed);
  glm::dvec3 shift = camera.point(pixel_, grabbed) - camera.point(press.pixel, grabbed);
  if (start.has_heights() && !marker.is_handle) {
    // Only the height is free. From above it is foreshortened to nothing, so there the gain is capped.
    const double upright = std::max(glm::length(glm::dvec2(camera.backward())), 0.5);
    shift = {0, 0, (press.pixel.y - pixel_.y) * camera.pixel_length(grabbed) / upright};
  }
  if (start.has_heights() && marker.is_handle) {
    // The handle can only slide along the line from its node, so the pointer's move is projected on it.
    const glm::dvec3 along =
        grabbed - session_.transform.to_world(start.parts()[0].data_point(marker.element.from));
    const glm::dvec3 on_screen = along - camera.backward() * glm::dot(along, camera.backward());
    shift = along * glm::dot(shift, on_screen) / (glm::dot(on_screen, on_screen) + 1e-12);
  }
  marker.point = press.grabbed + shift / session_.transform.stretch();
  session_.select(marker.element);
  session_.drag((marker.is_handle ? move_handle : move_point)(start, marker.element, marker.point));
}

void PointerController::press(DragMode mode) {
  hover();
  if (mode == DragMode::pan) {
    leave();
  }
  press_ = PointerPress{mode, pixel_, marker_ ? marker_->point : glm::dvec3()};
}

void PointerController::release() {
  const std::optional<PointerPress> press = std::exchange(press_, std::nullopt);
  if (!press || press->mode == DragMode::pan) {
    return;
  }
  if (!press->dragging) {
    hover();
    session_.select(marker_     ? marker_->element
                    : location_ ? std::optional(GridElement::at(session_.model(), *location_))
                                : std::nullopt);
  } else if (marker_) {
    session_.drop();
  }
}

void PointerController::scroll(double notches) {
  if (press_) {
    return;
  }
  hover();
  OrbitCamera& camera = session_.camera;
  const glm::dvec3 hit =
      location_ ? session_.transform.to_world(session_.model().parts()[location_->part].point(location_->uv))
                : camera.target();
  camera.zoom(std::pow(kZoomPerNotch, notches), camera.point(pixel_, is_finite(hit) ? hit : camera.target()));
}

}  // namespace taut::viewer
