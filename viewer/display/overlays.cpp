#include "display/overlays.hpp"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "core/assert.hpp"
#include "display/ticks.hpp"

namespace taut::viewer {
namespace {

constexpr glm::vec4 kPointColour(1.0F, 1.0F, 1.0F, 1.0F);
constexpr glm::vec4 kNetColour(1.0F, 0.85F, 0.55F, 0.75F);
constexpr glm::vec4 kGridColour(0.62F, 0.7F, 0.85F, 0.24F);
constexpr glm::vec3 kHandleColour(1.0F, 0.45F, 0.8F);
constexpr glm::vec3 kPlainCurveColour(0.33F, 0.8F, 0.78F);

void add_line(OverlayLines& lines, const WorldTransform& transform, glm::dvec3 from, glm::dvec3 to,
              glm::vec4 colour, float width) {
  if (is_finite(from + to) && from != to) {
    lines.push_back({transform.to_world(from), transform.to_world(to), colour, width});
  }
}

void add_ball(OverlayLines& lines, const WorldTransform& transform, glm::dvec3 point, glm::vec4 colour,
              float width) {
  if (is_finite(point)) {
    lines.push_back({transform.to_world(point), transform.to_world(point), colour, width});
  }
}

void add_outline(OverlayLines& lines, const SceneModel& model, const WorldTransform& transform,
                 const GridElement& element) {
  const ModelPart& part = model.parts()[element.part];
  const glm::dvec2 from = element.from;
  const glm::dvec2 to = element.to();
  for (const int axis : {0, 1}) {
    const std::vector<double> along = linspace(from[axis], to[axis], 64);
    for (const double across : {from[1 - axis], to[1 - axis]}) {
      const auto points = part.isoline(axis, along, across);
      for (std::size_t k = 1; k < points.size(); ++k) {
        add_line(lines, transform, points[k - 1], points[k], kSelectionColour, model.is_curve() ? 5 : 3);
      }
    }
  }
}

}  // namespace

OverlayLines curve_lines(const SceneModel& model, const WorldTransform& transform, Colouring colouring,
                         Interval range, std::size_t side) {
  const render::ColourRamp* ramp = colouring_info(colouring).ramp;
  const std::vector<double> vs = {0};
  OverlayLines lines;
  for (const ModelPart& part : model.parts()) {
    const std::vector<double> us = node_aligned_coords(part.last_node().x, model.samples_per_part(side).x);
    const std::vector<glm::dvec3> points = part.points(us, vs);
    const std::vector<double> scalars = colour_values(colouring, part, us, vs);
    for (std::size_t k = 1; k < points.size(); ++k) {
      const double fraction = (scalars[k] - range.from) / (range.to - range.from);
      const glm::vec3 colour = ramp != nullptr ? ramp_colour(*ramp, fraction) : kPlainCurveColour;
      add_line(lines, transform, points[k - 1], points[k], {colour, 1}, 4);
    }
  }
  return lines;
}

OverlayLines net_lines(const NetWireframe& net, const WorldTransform& transform) {
  OverlayLines lines;
  for (const auto& [from, to] : net.edges) {
    add_line(lines, transform, from, to, kNetColour, 1.1F);
  }
  return lines;
}

OverlayLines marker_lines(const SceneModel& model, const WorldTransform& transform,
                          std::span<const PointMarker> markers, const std::optional<GridElement>& selection) {
  OverlayLines lines;
  if (selection && !selection->is_point()) {
    add_outline(lines, model, transform, *selection);
  }
  const std::size_t count = markers.size();
  const float width = count < 100 ? 10 : count < 600 ? 7 : 4.5F;
  for (const PointMarker& marker : markers) {
    if (!marker.is_handle) {
      add_ball(lines, transform, marker.point, kPointColour, width);
    }
  }
  if (selection && selection->is_point()) {
    const ModelPart& part = model.parts()[selection->part];
    const bool on_surface = selection->kind == GridElement::Kind::node;
    add_ball(lines, transform, on_surface ? part.point(selection->from) : part.data_point(selection->from),
             kSelectionColour, 13);
  }
  return lines;
}

OverlayLines handle_lines(const SceneModel& model, const WorldTransform& transform,
                          std::span<const PointMarker> markers) {
  if (markers.empty() || !markers.back().is_handle) {
    return {};
  }
  TAUT_ASSERT(model.handles() != nullptr);
  const PointMarker& handle = markers.back();
  const Handles::Reach reach = model.handles()->reach(handle.element.from.x, handle.element.from.y);
  const glm::dvec3 apex = to_glm(reach.apex);
  const auto at = [&](std::size_t i, std::size_t j) { return to_glm(reach.sheet[j * reach.columns + i]); };
  const auto tinted = [](float opacity) { return glm::vec4(kHandleColour, opacity); };
  OverlayLines lines;
  for (std::size_t j = 0; j < reach.rows; ++j) {
    for (std::size_t i = 0; i < reach.columns; ++i) {
      const bool end_column = i == 0 || i + 1 == reach.columns;
      const bool end_row = j == 0 || j + 1 == reach.rows;
      if (i > 0) {
        add_line(lines, transform, at(i - 1, j), at(i, j), tinted(end_row ? 0.9F : 0.3F), end_row ? 1.6F : 1);
      }
      if (j > 0) {
        add_line(lines, transform, at(i, j - 1), at(i, j), tinted(end_column ? 0.9F : 0.3F),
                 end_column ? 1.6F : 1);
      }
      if (end_column || end_row) {
        // The volume goes on past the pyramid's base, as α falls.
        const float opacity = end_column && end_row ? 0.9F : 0.3F;
        add_line(lines, transform, apex, at(i, j), tinted(opacity), 1.2F);
        add_line(lines, transform, at(i, j), glm::mix(apex, at(i, j), 1.6), tinted(opacity * 0.4F), 1.2F);
      }
    }
  }
  add_line(lines, transform, apex, handle.point, tinted(1), 2);
  add_ball(lines, transform, handle.point, tinted(1), 13);
  return lines;
}

ReferenceGrid reference_grid(const SceneModel& model, const WorldTransform& transform,
                             const OrbitCamera& camera) {
  const bool upright = model.is_plane_curve();
  const glm::ivec2 axes(0, upright ? 2 : 1);
  const glm::dvec3 centre = upright ? transform.origin : transform.to_data({0, 0, transform.grid_height()});
  ReferenceGrid grid;
  for (const int k : {0, 1}) {
    const int along = axes[k];
    const int across = axes[1 - k];
    glm::dvec3 reach(0);
    reach[across] = transform.half_extent[across] + 0.05 / transform.stretch()[across];
    if (camera.backward()[across] < 1e-6) {
      reach = -reach;
    }
    const auto pixel = [&](glm::dvec3 point) { return camera.pixel(transform.to_world(point)); };
    const double half = transform.half_extent[along] + 0.02 / transform.stretch()[along];
    const int most = std::clamp(static_cast<int>(12 * half * transform.stretch()[along]), 3, 10);
    const std::vector<double> values = ticks({centre[along] - half, centre[along] + half}, most);
    for (const double value : values) {
      glm::dvec3 middle = centre;
      middle[along] = value;
      add_line(grid.lines, transform, middle - reach, middle + reach, kGridColour, 1);
      const glm::dvec2 end = pixel(middle + reach);
      const glm::dvec2 outward = end - pixel(middle + 0.99 * reach);
      grid.labels.push_back({end, glm::length(outward) > 1e-3 ? glm::normalize(outward) : glm::dvec2(0, 1),
                             tick_label(value, round_step(2 * half / most))});
    }
  }
  return grid;
}

}  // namespace taut::viewer
