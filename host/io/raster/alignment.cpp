// Samples at the centres of another raster's cells.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/memory.hpp"
#include "base/words.hpp"
#include "geo/crs.hpp"
#include "io/raster/raster_library.hpp"
#include "io/raster/raster_scene.hpp"
#include "scene/georeference_keys.hpp"
#include "taut/georeference.hpp"

namespace taut {
namespace {

/// The surface's cells end half a step beyond its outer nodes. A centre on that edge counts as inside.
Interval outer_edges(const Surface& surface, Axis axis) {
  constexpr double kHalf = 0.5 + 1e-7;
  const std::vector<double>& nodes = surface.nodes(axis);
  return {nodes.front() - kHalf * (nodes[1] - nodes.front()),
          nodes.back() + kHalf * (nodes.back() - nodes[nodes.size() - 2])};
}

/// A frame's cells in a surface's own axes.
class FrameMapping {
 public:
  FrameMapping(const Surface& surface, const RasterFrame& frame)
      : surface_(surface), frame_(frame), place_(surface) {
    if (surface.is_curve() || surface.count() > 1 || frame.x.empty() || frame.y.empty()) {
      throw Error("another raster's grid needs one surface to sample, and cells of its own");
    }
  }

  [[nodiscard]] Georeference::Point at(double x, double y) const {
    const auto [east, north] = io::on_map(frame_, x, y);
    return place_.from_map({east, north});
  }

  /// Whether its rows and columns stray from the surface's by less than a millionth of a cell.
  [[nodiscard]] bool is_parallel() const {
    const auto slack = [&](Axis axis) {
      return 1e-6 * std::abs(surface_.nodes(axis)[1] - surface_.nodes(axis)[0]);
    };
    const Georeference::Point first = at(frame_.x.front(), frame_.y.front());
    return std::abs(at(frame_.x.back(), frame_.y.front()).y - first.y) <= slack(Axis::y) &&
           std::abs(at(frame_.x.front(), frame_.y.back()).x - first.x) <= slack(Axis::x);
  }

  void check_crs() const {
    if (place_.crs().empty() || frame_.crs.empty() || place_.crs() == frame_.crs ||
        io::load_module<io::RasterLibrary>("comparing two coordinate systems")
            .same_crs(place_.crs(), frame_.crs)) {
      return;
    }
    throw Error(fmt::format(
        "the input is in {}, and the other raster in {}; taut does not reproject, but gdalwarp does",
        quote(place_.crs_name()), quote(describe_crs(frame_.crs).name)));
  }

 private:
  const Surface& surface_;
  const RasterFrame& frame_;
  Georeference place_;
};

}  // namespace

std::array<Interval, 2> RasterFrame::bounds() const {
  std::array<Interval, 2> box = {{{HUGE_VAL, -HUGE_VAL}, {HUGE_VAL, -HUGE_VAL}}};
  for (const double across : {x.front(), x.back()}) {
    for (const double down : {y.front(), y.back()}) {
      std::ranges::transform(box, io::on_map(*this, across, down), box.begin(), [](Interval side, double at) {
        return Interval{std::min(side.from, at), std::max(side.to, at)};
      });
    }
  }
  return box;
}

Grid grid_like(const Surface& surface, const RasterFrame& frame, const Notify& notify) {
  const FrameMapping mapping(surface, frame);
  mapping.check_crs();
  if (!mapping.is_parallel()) {
    throw Error("the other raster is rotated against the input, so its cells form no grid on that");
  }
  bool apart = false;
  const auto along = [&](Axis axis) {
    std::vector<double> positions = axis == Axis::x ? frame.x : frame.y;
    for (double& at : positions) {
      at = axis == Axis::x ? mapping.at(at, frame.y.front()).x : mapping.at(frame.x.front(), at).y;
    }
    const Interval edges = outer_edges(surface, axis);
    apart = apart ||
            std::ranges::none_of(positions, [&](double at) { return (at < edges.from) != (at < edges.to); });
    return Positions::listed(std::move(positions)).reaching(edges);
  };
  Grid grid{along(Axis::x), along(Axis::y)};
  if (apart && notify) {
    notify("warning: the other raster lies wholly outside the input");
  }
  return grid;
}

Surface aligned_with(const Surface& surface, const RasterFrame& frame, const Run& run) {
  if (!frame.crs.empty() && Georeference(surface).crs().empty() && surface.count() == 1) {
    if (run.notify) {
      run.notify(fmt::format("the input names no coordinate system, so it is taken to be in that of {}",
                             frame.files.empty() ? "the other raster" : frame.files.front().string()));
    }
    return aligned_with(Surface(Scene(surface.scene()).set("crs", frame.crs), run.threads), frame, run);
  }
  const FrameMapping mapping(surface, frame);
  if (mapping.is_parallel()) {
    return surface;
  }
  mapping.check_crs();
  if (surface.dimension() != 1) {
    throw Error("only heights can be sampled onto a rotated raster");
  }
  const std::size_t columns = frame.x.size();
  require_grid_memory("the rotated grid", columns * frame.y.size(), sizeof(double));
  std::vector<double> heights(columns * frame.y.size());
  const auto within = [&](Axis axis, std::vector<double> positions) {
    const Positions moved = Positions::listed(positions).reaching(outer_edges(surface, axis));
    for (std::size_t i = 0; i < columns; ++i) {
      positions[i] = moved.at(i, surface.extent(axis));
    }
    return positions;
  };
  const Run on_host{.device = Device::cpu(), .threads = run.threads, .outside = Outside::nan};
  for (std::size_t j = 0; j < frame.y.size(); ++j) {
    std::vector<double> x(columns);
    std::vector<double> y(columns);
    for (std::size_t i = 0; i < columns; ++i) {
      const Georeference::Point at = mapping.at(frame.x[i], frame.y[j]);
      x[i] = at.x;
      y[i] = at.y;
    }
    x = within(Axis::x, std::move(x));
    y = within(Axis::y, std::move(y));
    surface.sample(Points{x.data(), y.data(), columns},
                   {Output(Field::value, std::span(heights).subspan(j * columns, columns))}, on_host);
  }
  if (std::ranges::all_of(heights, [](double height) { return std::isnan(height); })) {
    throw Error("the other raster has no cell where the input has a value");
  }
  Scene scene = io::scene_of(frame, {0, 0, columns, frame.y.size()});
  scene.set("values", Array(std::move(heights), {frame.y.size(), columns}));
  for (const std::string_view key : kGeoreferenceKeys) {
    if (const Value* value = surface.scene().find(key); value != nullptr && key != "transform") {
      scene.set(key, *value);
    }
  }
  return Surface(scene, run.threads);
}

}  // namespace taut
