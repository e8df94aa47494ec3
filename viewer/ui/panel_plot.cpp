#include "ui/panel_plot.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <limits>
#include <utility>
#include <vector>

#include "display/ticks.hpp"
#include "document/numerics.hpp"

namespace taut::viewer {
namespace {

/// 1, 2 and 5 times the powers of ten within a range; the powers alone if those are many.
std::vector<double> logarithmic_ticks(Interval range) {
  const bool wide = range.to / range.from > 300;
  std::vector<double> values;
  double value = round_step(range.from * 0.999);
  while (value <= range.to * 1.001) {
    if (!wide || std::abs(std::remainder(std::log10(value), 1.0)) < 0.01) {
      values.push_back(value);
    }
    value = round_step(value * 1.1);
  }
  return values;
}

}  // namespace

Interval extent_of(std::span<const glm::dvec2> points, int axis) {
  Interval range{std::numeric_limits<double>::infinity(), -std::numeric_limits<double>::infinity()};
  for (const glm::dvec2 point : points) {
    if (is_finite(point)) {
      range = {std::min(range.from, point[axis]), std::max(range.to, point[axis])};
    }
  }
  if (range.from > range.to) {
    return {0, 1};
  }
  const bool flat = range.to - range.from <= 1e-11 * std::max(1.0, std::abs(range.to));
  return flat ? Interval{range.from - 1, range.to + 1} : range;
}

PanelPlot::PanelPlot(Interval x, std::span<const glm::dvec2> points, bool logarithmic_x)
    : x_(x), y_(extent_of(points, 1)), logarithmic_x_(logarithmic_x) {
  const double margin = 0.08 * (y_.to - y_.from);
  y_ = {y_.from - margin, y_.to + margin};
  const glm::dvec2 room = to_glm(ImGui::GetContentRegionAvail());
  rect_ = {to_glm(ImGui::GetCursorScreenPos()) + glm::dvec2(46, 2), glm::max(room - glm::dvec2(54, 18), 1.0)};
  draw_axes();
}

glm::dvec2 PanelPlot::to_screen(glm::dvec2 point) const {
  const double across = logarithmic_x_ ? std::log(point.x / x_.from) / std::log(x_.to / x_.from)
                                       : (point.x - x_.from) / (x_.to - x_.from);
  return rect_.at(across, (y_.to - point.y) / (y_.to - y_.from));
}

void PanelPlot::draw_axes() const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  constexpr int kRows = 5;
  for (const double y : ticks(y_, kRows)) {
    const glm::dvec2 left = glm::round(to_screen({x_.from, y}));
    list.AddLine(to_imgui(left), to_imgui(left + glm::dvec2(rect_.size.x, 0)), theme::kRule);
    label(left - glm::dvec2(7, 0), {1, 0.5}, tick_label(y, round_step((y_.to - y_.from) / kRows)),
          theme::kFaint);
  }
  const int columns = std::max(2, static_cast<int>(rect_.size.x / 56));
  for (const double x : logarithmic_x_ ? logarithmic_ticks(x_) : ticks(x_, columns)) {
    const double step = logarithmic_x_ ? x : round_step((x_.to - x_.from) / columns);
    label(to_screen({x, y_.from}) + glm::dvec2(0, 3), {0.5, 0}, tick_label(x, step), theme::kFaint);
  }
}

void PanelPlot::line(std::span<const glm::dvec2> points, ImU32 colour, float width) const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (const glm::dvec2 point : points) {
    if (is_finite(point)) {
      list.PathLineTo(to_imgui(to_screen(point)));
    } else {
      list.PathStroke(colour, 0, width);
    }
  }
  list.PathStroke(colour, 0, width);
}

void PanelPlot::tint(std::span<const glm::dvec2> points, ImU32 colour) const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  // Smoothed edges would show as seams between the slices.
  const ImDrawListFlags flags = std::exchange(list.Flags, list.Flags & ~ImDrawListFlags_AntiAliasedFill);
  for (std::size_t k = 1; k < points.size(); ++k) {
    if (is_finite(points[k - 1] + points[k])) {
      list.AddQuadFilled(to_imgui(to_screen(points[k - 1])), to_imgui(to_screen(points[k])),
                         to_imgui(to_screen({points[k].x, y_.from})),
                         to_imgui(to_screen({points[k - 1].x, y_.from})), colour);
    }
  }
  list.Flags = flags;
}

void PanelPlot::dot(glm::dvec2 point, ImU32 colour, float radius) const {
  if (is_finite(point)) {
    ImGui::GetWindowDrawList()->AddCircleFilled(to_imgui(to_screen(point)), radius + 1.2F, theme::kPanel, 16);
    ImGui::GetWindowDrawList()->AddCircleFilled(to_imgui(to_screen(point)), radius, colour, 16);
  }
}

}  // namespace taut::viewer
