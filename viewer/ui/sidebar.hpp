// The controls of the shape, of the selection and of the display.
#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "interaction/session.hpp"
#include "ui/widgets.hpp"

namespace taut::viewer {

class Sidebar {
 public:
  explicit Sidebar(Session& session) : session_(session) {}

  void draw(const ScreenRect& rect, std::size_t& resolution);

 private:
  void shape();
  void option(const Parameter& parameter);
  void selection();
  void sliders(std::vector<ParameterBinding> all);
  void coordinates(const GridElement& element);
  void colour();
  void overlays();

  Session& session_;
  /// The slider being dragged keeps the user's value, also where the scheme refuses it.
  std::optional<std::pair<ImGuiID, double>> active_slider_;
};

}  // namespace taut::viewer
