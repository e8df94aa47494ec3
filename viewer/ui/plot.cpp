#include "ui/plot.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <limits>
#include <utility>
#include <vector>

#include "state/survey.hpp"

namespace taut::viewer {
namespace {

bool is_finite(glm::dvec2 point) { return std::isfinite(point.x + point.y); }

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

Plot::Plot(Interval x, std::span<const glm::dvec2> points, bool logarithmic_x)
    : x_(x), y_(extent_of(points, 1)), logarithmic_x_(logarithmic_x) {
  const double margin = 0.08 * (y_.to - y_.from);
  y_ = {y_.from - margin, y_.to + margin};
  const glm::dvec2 room = vec(ImGui::GetContentRegionAvail());
  box_ = {vec(ImGui::GetCursorScreenPos()) + glm::dvec2(46, 2), glm::max(room - glm::dvec2(54, 18), 1.0)};
  draw_axes();
}

glm::dvec2 Plot::place(glm::dvec2 point) const {
  const double across = logarithmic_x_ ? std::log(point.x / x_.from) / std::log(x_.to / x_.from)
                                       : (point.x - x_.from) / (x_.to - x_.from);
  return box_.at(across, (y_.to - point.y) / (y_.to - y_.from));
}

void Plot::draw_axes() const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  constexpr int kRows = 5;
  for (const double y : ticks(y_, kRows)) {
    const glm::dvec2 left = glm::round(place({x_.from, y}));
    list.AddLine(im(left), im(left + glm::dvec2(box_.size.x, 0)), ink::kRule);
    label(left - glm::dvec2(7, 0), {1, 0.5}, tick_label(y, round_step((y_.to - y_.from) / kRows)),
          ink::kFaint);
  }
  const int columns = std::max(2, static_cast<int>(box_.size.x / 56));
  for (const double x : logarithmic_x_ ? logarithmic_ticks(x_) : ticks(x_, columns)) {
    const double step = logarithmic_x_ ? x : round_step((x_.to - x_.from) / columns);
    label(place({x, y_.from}) + glm::dvec2(0, 3), {0.5, 0}, tick_label(x, step), ink::kFaint);
  }
}

void Plot::line(std::span<const glm::dvec2> points, ImU32 colour, float width) const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  for (const glm::dvec2 point : points) {
    is_finite(point) ? list.PathLineTo(im(place(point))) : list.PathStroke(colour, 0, width);
  }
  list.PathStroke(colour, 0, width);
}

void Plot::tint(std::span<const glm::dvec2> points, ImU32 colour) const {
  ImDrawList& list = *ImGui::GetWindowDrawList();
  // Smoothed edges would show as seams between the slices.
  const ImDrawListFlags flags = std::exchange(list.Flags, list.Flags & ~ImDrawListFlags_AntiAliasedFill);
  for (std::size_t k = 1; k < points.size(); ++k) {
    if (is_finite(points[k - 1] + points[k])) {
      list.AddQuadFilled(im(place(points[k - 1])), im(place(points[k])), im(place({points[k].x, y_.from})),
                         im(place({points[k - 1].x, y_.from})), colour);
    }
  }
  list.Flags = flags;
}

void Plot::dot(glm::dvec2 point, ImU32 colour, float radius) const {
  if (is_finite(point)) {
    ImGui::GetWindowDrawList()->AddCircleFilled(im(place(point)), radius + 1.2F, ink::kPanel, 16);
    ImGui::GetWindowDrawList()->AddCircleFilled(im(place(point)), radius, colour, 16);
  }
}

}  // namespace taut::viewer
