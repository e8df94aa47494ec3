#include "state/pointer.hpp"

#include <glm/geometric.hpp>
#include <utility>

namespace taut::viewer {
namespace {

constexpr double kClickSlack = 4;  // pixels
constexpr double kZoomANotch = 1.18;

}  // namespace

void Pointer::hover() {
  const Picker picker = session_.picker();
  site_ = picker.site(pixel_);
  pin_ = picker.pin(pixel_, session_.pins(), site_);
  if (pin_ && pin_->place.kind == Place::Kind::node) {
    site_ = Site{pin_->place.part, pin_->place.from};
  }
  session_.probe = site_.value_or(session_.probe);
}

void Pointer::leave() {
  site_.reset();
  pin_.reset();
}

void Pointer::move(glm::dvec2 pixel) {
  const glm::dvec2 moved = pixel - std::exchange(pixel_, pixel);
  if (!press_) {
    hover();
    return;
  }
  if (pin_ && !pin_->place.exists_in(session_.model())) {
    pin_.reset();
  }
  press_->dragging = press_->dragging || glm::distance(pixel, press_->pixel) > kClickSlack;
  if (!press_->dragging || moved == glm::dvec2(0)) {
    return;
  }
  if (press_->intent == Intent::pan) {
    session_.camera.pan(moved);
  } else if (pin_ && session_.model().parts()[pin_->place.part].data()) {
    drag_pin(*press_, *pin_);
  } else {
    pin_.reset();
    session_.camera.orbit(moved);
  }
}

void Pointer::drag_pin(const Press& press, Pin& pin) {
  session_.stop_sweep(false);
  const Model& start = session_.document().committed();
  const Camera& camera = session_.camera;
  const glm::dvec3 grabbed = session_.stage.to_world(press.grabbed);
  glm::dvec3 shift = camera.point(pixel_, grabbed) - camera.point(press.pixel, grabbed);
  if (start.has_heights() && !pin.is_handle) {
    // Only the height is free. From above it is foreshortened to nothing, so there the gain is capped.
    const double upright = std::max(glm::length(glm::dvec2(camera.backward())), 0.5);
    shift = {0, 0, (press.pixel.y - pixel_.y) * camera.pixel_length(grabbed) / upright};
  }
  if (start.has_heights() && pin.is_handle) {
    // It can only slide along the line from its node, so it follows the pointer's shadow on that line.
    const glm::dvec3 along = grabbed - session_.stage.to_world(start.parts()[0].data_point(pin.place.from));
    const glm::dvec3 seen = along - camera.backward() * glm::dot(along, camera.backward());
    shift = along * glm::dot(shift, seen) / (glm::dot(seen, seen) + 1e-12);
  }
  pin.point = press.grabbed + shift / session_.stage.stretch();
  session_.select(pin.place);
  session_.drag((pin.is_handle ? move_handle : move_point)(start, pin.place, pin.point));
}

void Pointer::press(Intent intent) {
  hover();
  if (intent == Intent::pan) {
    leave();
  }
  press_ = Press{intent, pixel_, pin_ ? pin_->point : glm::dvec3()};
}

void Pointer::release() {
  const std::optional<Press> press = std::exchange(press_, std::nullopt);
  if (!press || press->intent == Intent::pan) {
    return;
  }
  if (!press->dragging) {
    hover();
    session_.select(pin_    ? pin_->place
                    : site_ ? std::optional(Place::at(session_.model(), *site_))
                            : std::nullopt);
  } else if (pin_) {
    session_.drop();
  }
}

void Pointer::scroll(double notches) {
  if (press_) {
    return;
  }
  hover();
  Camera& camera = session_.camera;
  const glm::dvec3 met = site_
                             ? session_.stage.to_world(session_.model().parts()[site_->part].point(site_->at))
                             : camera.target();
  camera.zoom(std::pow(kZoomANotch, notches), camera.point(pixel_, is_finite(met) ? met : camera.target()));
}

}  // namespace taut::viewer
