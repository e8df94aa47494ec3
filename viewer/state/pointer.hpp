// What the pointer does in the picture: hover, click, orbit, pan, zoom, and drag a point.
#pragma once

#include <cstdint>
#include <optional>

#include "state/session.hpp"

namespace taut::viewer {

class Pointer {
 public:
  enum class Intent : std::uint8_t { grab, pan };

  explicit Pointer(Session& session) : session_(session) {}

  void move(glm::dvec2 pixel);
  void leave();
  void press(Intent intent);
  void release();
  void scroll(double notches);

  [[nodiscard]] bool is_pressed() const { return press_.has_value(); }
  [[nodiscard]] bool is_over_model() const { return site_.has_value(); }
  /// The pin under the pointer, or the one being dragged, at where it is being dragged to.
  [[nodiscard]] const std::optional<Pin>& pin() const { return pin_; }

 private:
  struct Press {
    Intent intent = Intent::grab;
    glm::dvec2 pixel{};
    glm::dvec3 grabbed{};  ///< Where the pin was.
    bool dragging = false;
  };

  void hover();
  void drag_pin(const Press& press, Pin& pin);

  Session& session_;
  glm::dvec2 pixel_{};
  std::optional<Site> site_;
  std::optional<Pin> pin_;
  std::optional<Press> press_;
};

}  // namespace taut::viewer
