#include "state/marks.hpp"

#include <algorithm>
#include <glm/geometric.hpp>

namespace taut::viewer {
namespace {

constexpr glm::vec4 point_colour(1.0F, 1.0F, 1.0F, 1.0F);
constexpr glm::vec4 net_colour(1.0F, 0.85F, 0.55F, 0.75F);
constexpr glm::vec4 floor_colour(0.62F, 0.7F, 0.85F, 0.24F);
constexpr glm::vec3 handle_colour(1.0F, 0.45F, 0.8F);
constexpr glm::vec3 plain_curve_colour(0.33F, 0.8F, 0.78F);

void add_line(Strokes& strokes, const Stage& stage, glm::dvec3 from, glm::dvec3 to, glm::vec4 colour,
              float width) {
  if (is_finite(from + to) && from != to) {
    strokes.push_back({stage.to_world(from), stage.to_world(to), colour, width});
  }
}

void add_ball(Strokes& strokes, const Stage& stage, glm::dvec3 point, glm::vec4 colour, float width) {
  if (is_finite(point)) {
    strokes.push_back({stage.to_world(point), stage.to_world(point), colour, width});
  }
}

void add_selection(Strokes& strokes, const Session& session, const Place& place) {
  const Part& part = session.model().parts()[place.part];
  const glm::dvec2 from = place.from;
  const glm::dvec2 to = place.to();
  for (const int axis : {0, 1}) {
    const std::vector<double> along = steps_between(from[axis], to[axis], 64);
    for (const double across : {from[1 - axis], to[1 - axis]}) {
      const auto points = axis == 0 ? part.points(along, {&across, 1}) : part.points({&across, 1}, along);
      for (std::size_t k = 1; k < points.size(); ++k) {
        add_line(strokes, session.stage, points[k - 1], points[k], selection_colour,
                 session.model().is_curve() ? 5 : 3);
      }
    }
  }
}

}  // namespace

Strokes curve_strokes(const Session& session, std::size_t side) {
  const Model& model = session.model();
  const std::span palette = info(session.look.colouring).palette;
  const Interval range = session.colour_range();
  const std::vector<double> vs = {0};
  Strokes strokes;
  for (const Part& part : model.parts()) {
    const std::vector<double> us = steps_over(part.last_node().x, model.share_of(side).x);
    const std::vector<glm::dvec3> points = part.points(us, vs);
    const std::vector<double> shades = quantity(session.look.colouring, part, us, vs);
    for (std::size_t k = 1; k < points.size(); ++k) {
      const double share = (shades[k] - range.from) / (range.to - range.from);
      const glm::vec3 colour = palette.empty() ? plain_curve_colour : palette_colour(palette, share);
      add_line(strokes, session.stage, points[k - 1], points[k], {colour, 1}, 4);
    }
  }
  return strokes;
}

Strokes mark_strokes(const Session& session) {
  const Stage& stage = session.stage;
  const std::optional<Place>& selection = session.selection();
  Strokes strokes;
  if (session.look.net) {
    for (const auto& [from, to] : session.net().legs) {
      add_line(strokes, stage, from, to, net_colour, 1.1F);
    }
  }
  if (selection && !selection->is_point()) {
    add_selection(strokes, session, *selection);
  }
  const std::size_t count = session.pins().size();
  const float width = count < 100 ? 10 : count < 600 ? 7 : 4.5F;
  for (const Pin& pin : session.pins()) {
    if (!pin.is_handle) {
      add_ball(strokes, stage, pin.point, point_colour, width);
    }
  }
  if (selection && selection->is_point()) {
    const Part& part = session.model().parts()[selection->part];
    const bool on_surface = selection->kind == Place::Kind::node;
    add_ball(strokes, stage, on_surface ? part.point(selection->from) : part.data_point(selection->from),
             selection_colour, 13);
  }
  return strokes;
}

Strokes handle_strokes(const Session& session) {
  const std::vector<Pin>& pins = session.pins();
  if (pins.empty() || !pins.back().is_handle) {
    return {};
  }
  const Pin& handle = pins.back();
  const Handles::Reach reach = session.model().handles()->reach(handle.place.from.x, handle.place.from.y);
  const glm::dvec3 apex = to_vector(reach.apex);
  const auto at = [&](std::size_t i, std::size_t j) { return to_vector(reach.sheet[j * reach.columns + i]); };
  const auto tinted = [](float opacity) { return glm::vec4(handle_colour, opacity); };
  Strokes strokes;
  for (std::size_t j = 0; j < reach.rows; ++j) {
    for (std::size_t i = 0; i < reach.columns; ++i) {
      const bool end_column = i == 0 || i + 1 == reach.columns;
      const bool end_row = j == 0 || j + 1 == reach.rows;
      if (i > 0) {
        add_line(strokes, session.stage, at(i - 1, j), at(i, j), tinted(end_row ? 0.9F : 0.3F),
                 end_row ? 1.6F : 1);
      }
      if (j > 0) {
        add_line(strokes, session.stage, at(i, j - 1), at(i, j), tinted(end_column ? 0.9F : 0.3F),
                 end_column ? 1.6F : 1);
      }
      if (end_column || end_row) {
        // The volume goes on past the sheet, as α falls.
        const float opacity = end_column && end_row ? 0.9F : 0.3F;
        add_line(strokes, session.stage, apex, at(i, j), tinted(opacity), 1.2F);
        add_line(strokes, session.stage, at(i, j), glm::mix(apex, at(i, j), 1.6), tinted(opacity * 0.4F),
                 1.2F);
      }
    }
  }
  add_line(strokes, session.stage, apex, handle.point, tinted(1), 2);
  add_ball(strokes, session.stage, handle.point, tinted(1), 13);
  return strokes;
}

Floor floor_of(const Session& session) {
  const Stage& stage = session.stage;
  const Camera& camera = session.camera;
  const bool upright = session.model().is_curve() && session.model().surface().dimension() < 3;
  const glm::ivec2 axes(0, upright ? 2 : 1);
  const glm::dvec3 centre = upright ? stage.origin : stage.to_data({0, 0, stage.floor()});
  Floor floor;
  for (const int k : {0, 1}) {
    const int along = axes[k];
    const int across = axes[1 - k];
    glm::dvec3 reach(0);
    reach[across] = stage.half[across] + 0.05 / stage.stretch()[across];
    if (camera.backward()[across] < 1e-6) {
      reach = -reach;
    }
    const auto pixel = [&](glm::dvec3 point) { return camera.pixel(stage.to_world(point)); };
    const double half = stage.half[along] + 0.02 / stage.stretch()[along];
    const int most = std::clamp(static_cast<int>(12 * half * stage.stretch()[along]), 3, 10);
    const std::vector<double> values = ticks({centre[along] - half, centre[along] + half}, most);
    for (const double value : values) {
      glm::dvec3 middle = centre;
      middle[along] = value;
      add_line(floor.lines, stage, middle - reach, middle + reach, floor_colour, 1);
      const glm::dvec2 end = pixel(middle + reach);
      const glm::dvec2 outward = end - pixel(middle + 0.99 * reach);
      floor.labels.push_back({end, glm::length(outward) > 1e-3 ? glm::normalize(outward) : glm::dvec2(0, 1),
                              tick_label(value, round_step(2 * half / most))});
    }
  }
  return floor;
}

}  // namespace taut::viewer
