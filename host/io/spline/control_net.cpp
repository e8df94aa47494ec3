#include "io/spline/control_net.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/words.hpp"
#include "exact/fill.hpp"

namespace taut::io {
namespace {

ControlPoint rational_mix(const ControlPoint& a, const ControlPoint& b, double share) {
  ControlPoint mixed{.weight = std::lerp(a.weight, b.weight, share)};
  for (std::size_t c = 0; c < 3; ++c) {
    mixed.at[c] = std::lerp(a.at[c], b.at[c], share * b.weight / mixed.weight);
  }
  return mixed;
}

/// Removes the part below `start` along x. One side of de Boor's triangle at `start` gives the control points
/// of the rest.
void start_net_at(ControlNet& net, double start) {
  std::vector<double>& knots = net.x.knots;
  const std::size_t degree = net.x.degree;
  const std::size_t count = net.x.count();
  const std::size_t first = std::ranges::upper_bound(knots, start) - knots.begin() - 1 - degree;
  std::vector<ControlPoint> kept;
  for (std::size_t j = 0; j < net.y.count(); ++j) {
    const std::span row = std::span(net.points).subspan(j * count, count);
    for (std::size_t level = 1; level <= degree; ++level) {
      for (std::size_t i = first; i + level <= first + degree; ++i) {
        const double share = (start - knots[i + level]) / (knots[i + degree + 1] - knots[i + level]);
        row[i] = rational_mix(row[i], row[i + 1], share);
      }
    }
    kept.insert(kept.end(), row.begin() + first, row.end());
  }
  net.points = std::move(kept);
  knots.erase(knots.begin(), knots.begin() + first);
  std::fill_n(knots.begin(), degree + 1, start);
}

}  // namespace

NetAxis NetAxis::bezier(std::size_t degree, const std::vector<double>& breaks) {
  NetAxis row{degree, {breaks.front()}};
  for (const double knot : breaks) {
    row.knots.insert(row.knots.end(), degree, knot);
  }
  row.knots.push_back(breaks.back());
  return row;
}

Scene ControlNet::keys() const {
  std::vector<double> coordinates;
  std::vector<double> weights;
  for (const ControlPoint& point : points) {
    coordinates.insert(coordinates.end(), point.at.begin(), point.at.begin() + dimension);
    weights.push_back(point.weight);
  }
  Scene all{{"degree", x.degree}, {"knots_x", x.knots}};
  Array::Shape shape = {x.count()};
  if (!is_curve()) {
    all.set("degree", std::vector{static_cast<double>(x.degree), static_cast<double>(y.degree)});
    all.set("knots_y", y.knots);
    shape.insert(shape.begin(), y.count());
  }
  Array::Shape shape_of_points = shape;
  shape_of_points.push_back(dimension);
  all.set("points", Array(std::move(coordinates), shape_of_points));
  if (std::ranges::any_of(weights, [](double weight) { return weight != 1; })) {
    all.set("weights", Array(std::move(weights), shape));
  }
  return all;
}

Scene ControlNet::scene() const {
  Scene named{{"scheme", "nurbs"}};
  const Scene others = keys();
  for (const auto& [key, value] : others.entries()) {
    named.set(key, value);
  }
  return named;
}

void ControlNet::transpose() {
  std::vector<ControlPoint> turned;
  turned.reserve(points.size());
  for (std::size_t i = 0; i < x.count(); ++i) {
    for (std::size_t j = 0; j < y.count(); ++j) {
      turned.push_back(points[j * x.count() + i]);
    }
  }
  points = std::move(turned);
  std::swap(x, y);
}

void ControlNet::reverse() {
  std::ranges::reverse(x.knots);
  std::ranges::for_each(x.knots, [](double& knot) { knot = 0 - knot; });  // Never -0.
  for (std::size_t j = 0; j < y.count(); ++j) {
    std::ranges::reverse(std::span(points).subspan(j * x.count(), x.count()));
  }
}

void ControlNet::crop(Axis axis, Interval part) {
  if (axis == Axis::y) {
    transpose();
    crop(Axis::x, part);
    transpose();
    return;
  }
  for (const double start : {part.from, -part.to}) {
    if (start > x.domain().from) {
      start_net_at(*this, start);
    }
    reverse();
  }
}

Scene loop_of(const std::vector<ControlNet>& curves) {
  std::vector<Scene> scenes(curves.size());
  std::ranges::transform(curves, scenes.begin(), &ControlNet::keys);
  return {{"curves", std::move(scenes)}};
}

Scene border_of(const ControlNet& surface) {
  const auto [left, right] = surface.x.domain();
  const auto [bottom, top] = surface.y.domain();
  return {{"polygon", Array(std::vector{left, bottom, right, bottom, right, top, left, top}, {4, 2})}};
}

Scene gather_splines(std::vector<Scene> surfaces, std::vector<Scene> curves, const std::string& file,
                     const ReadOptions& options) {
  if (!surfaces.empty() && !curves.empty()) {
    options.notify(fmt::format("{}: left out {}, as a scene holds either surfaces or curves", file,
                               counted(curves.size(), "curve")));
  }
  if (surfaces.empty() && curves.size() == 4 && options.fill) {
    std::string note;
    try {
      exact::Fill fill = exact::fill_loop(std::span(curves).first<4>());
      surfaces.push_back(std::move(fill.surface));
      note = fmt::format(
          "its four curves close a loop{}, and are filled with a Coons patch; --no-fill keeps them",
          fill.gap > 0 ? fmt::format(" to within {:.3g}", fill.gap) : "");
    } catch (const Error& error) {
      note = fmt::format("its four curves are not filled, as {}", error.what());
    }
    options.notify(fmt::format("{}: {}", file, note));
  }
  return Scene().set("surfaces", std::move(surfaces.empty() ? curves : surfaces));
}

}  // namespace taut::io
