// The picture of the model, and what is written over it.
#pragma once

#include <string>
#include <utility>

#include "gl/viewport_renderer.hpp"
#include "interaction/pointer_controller.hpp"
#include "ui/widgets.hpp"

namespace taut::viewer {

class ViewportPanel {
 public:
  explicit ViewportPanel(Session& session) : session_(session), pointer_(session) {}

  /// The session's camera must have the size of `rect` by the time that the renderer draws.
  void draw(const ScreenRect& rect, const ViewportRenderer& renderer, const std::string& title,
            bool with_buttons);

 private:
  void follow_pointer(const ScreenRect& rect);
  void hover_ring(const ScreenRect& rect) const;
  void grid_labels(const ScreenRect& rect) const;
  void caption(const ScreenRect& rect, const std::string& title) const;
  void colour_bar(const ScreenRect& rect) const;
  void buttons(const ScreenRect& rect);
  void notice(const ScreenRect& rect);

  Session& session_;
  PointerController pointer_;
  /// What the pointer was last over: picking is repeated only when one of these changes.
  std::pair<glm::dvec2, ViewState> hovered_;
};

}  // namespace taut::viewer
