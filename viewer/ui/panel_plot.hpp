// A small chart with numbered axes.
#pragma once

#include <span>
#include <string>

#include "taut/sampling.hpp"
#include "ui/widgets.hpp"

namespace taut::viewer {

class PanelPlot {
 public:
  /// Draws the axes in what is left of the panel. They cover `x`, and the heights of those `points` that are
  /// finite.
  PanelPlot(Interval x, std::span<const glm::dvec2> points, bool logarithmic_x = false);

  /// Breaks at points that are not finite.
  void line(std::span<const glm::dvec2> points, ImU32 colour, float width) const;
  /// Tints the area under a line that runs from left to right, or back.
  void tint(std::span<const glm::dvec2> points, ImU32 colour) const;
  void dot(glm::dvec2 point, ImU32 colour, float radius) const;
  void caption(const std::string& words) const { label(rect_.at(1, 0), {1, 0}, words, theme::kFaint); }

 private:
  [[nodiscard]] glm::dvec2 to_screen(glm::dvec2 point) const;
  void draw_axes() const;

  ScreenRect rect_;
  Interval x_;
  Interval y_;
  bool logarithmic_x_;
};

/// The least and the greatest of one coordinate of the finite points, widened if they are equal.
Interval extent_of(std::span<const glm::dvec2> points, int axis);

}  // namespace taut::viewer
