// The picture of the model, and what is written over it.
#pragma once

#include <string>

#include "gl/renderer.hpp"
#include "state/pointer.hpp"
#include "ui/widgets.hpp"

namespace taut::viewer {

class Viewport {
 public:
  explicit Viewport(Session& session) : session_(session), pointer_(session) {}

  /// The renderer must have been told the box's size, through the camera, by the time the frame is drawn.
  void draw(const Box& box, const Renderer& renderer, const std::string& title, bool with_buttons);

 private:
  void follow_pointer(const Box& box);
  void pointer_mark(const Box& box) const;
  void floor_labels(const Box& box) const;
  void caption(const Box& box, const std::string& title) const;
  void colour_bar(const Box& box) const;
  void buttons(const Box& box);
  void notice(const Box& box);

  Session& session_;
  Pointer pointer_;
  /// What the pointer was last over: picking is repeated only when one of these changes.
  std::pair<glm::dvec2, Picture> hovered_;
};

}  // namespace taut::viewer
