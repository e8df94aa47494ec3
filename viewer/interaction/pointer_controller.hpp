// What the pointer does in the picture: hover, click, orbit, pan, zoom, and drag a point.
#pragma once

#include <cstdint>
#include <optional>

#include "interaction/session.hpp"

namespace taut::viewer {

class PointerController {
 public:
  enum class DragMode : std::uint8_t { grab, pan };

  explicit PointerController(Session& session) : session_(session) {}

  void move(glm::dvec2 pixel);
  void leave();
  void press(DragMode mode);
  void release();
  void scroll(double notches);

  [[nodiscard]] bool is_pressed() const { return press_.has_value(); }
  [[nodiscard]] bool is_over_model() const { return location_.has_value(); }
  /// The marker under the pointer. During a drag, the dragged marker at its new position.
  [[nodiscard]] const std::optional<PointMarker>& marker() const { return marker_; }

 private:
  struct PointerPress {
    DragMode mode = DragMode::grab;
    glm::dvec2 pixel{};
    glm::dvec3 grabbed{};  ///< Where the marker was.
    bool dragging = false;
  };

  void hover();
  void drag_marker(const PointerPress& press, PointMarker& marker);

  Session& session_;
  glm::dvec2 pixel_{};
  std::optional<SurfaceLocation> location_;
  std::optional<PointMarker> marker_;
  std::optional<PointerPress> press_;
};

}  // namespace taut::viewer
