// The controls of the shape, of the selection and of the look.
#pragma once

#include <optional>
#include <string>

#include "state/session.hpp"
#include "ui/widgets.hpp"

namespace taut::viewer {

class Sidebar {
 public:
  explicit Sidebar(Session& session) : session_(session) {}

  void draw(const Box& box, std::size_t& resolution);

 private:
  void shape();
  void option(const Parameter& parameter);
  void selection();
  void knobs(std::vector<Knob> all);
  void coordinates(const Place& place);
  void colour();
  void overlays();

  Session& session_;
  /// The slider being dragged keeps the user's value, also where the scheme refuses it.
  std::optional<std::pair<ImGuiID, double>> held_;
};

}  // namespace taut::viewer
