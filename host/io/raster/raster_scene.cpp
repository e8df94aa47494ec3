#include "io/raster/raster_scene.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/memory.hpp"
#include "taut/schemes.hpp"

namespace taut::io {
namespace {

/// A raster up to this size takes a few milliseconds, and is always read whole.
constexpr double kSmallRaster = 1U << 20U;

/// The first node and the count of those within `halo` of the spans that `wanted` touches.
std::pair<std::size_t, std::size_t> nodes_near(const std::vector<double>& nodes, Interval wanted,
                                               std::size_t halo) {
  const bool rising = nodes.front() < nodes.back();
  const auto passed = [&](double position) -> std::size_t {
    return std::ranges::partition_point(nodes, [&](double node) { return (node < position) == rising; }) -
           nodes.begin();
  };
  const auto [low, high] = std::minmax({passed(wanted.from), passed(wanted.to)});
  const std::size_t first = low - std::min(low, halo + 1);
  return {first, std::min(high + halo + 1, nodes.size()) - first};
}

/// The box in the frame's own axes around one on the map.
std::array<Interval, 2> in_own_axes(const RasterFrame& frame, const std::array<Interval, 2>& box) {
  if (!frame.transform) {
    return box;
  }
  const auto [a, b, c, d, e, f] = *frame.transform;
  const double scale = 1 / (a * e - b * d);
  const std::array inverse = {e * scale,  -b * scale, (b * f - c * e) * scale,
                              -d * scale, a * scale,  (c * d - a * f) * scale};
  return RasterFrame{{box[0].from, box[0].to}, {box[1].from, box[1].to}, inverse}.bounds();
}

}  // namespace

std::vector<double> cell_centres(double origin, double step, std::size_t count, bool centred) {
  require_memory(static_cast<double>(count) * sizeof(double), "an axis of so many cells");
  std::vector<double> centres(count);
  for (std::size_t k = 0; k < count; ++k) {
    centres[k] = origin + (static_cast<double>(k) + (centred ? 0 : 0.5)) * step;
  }
  return centres;
}

std::array<double, 2> on_map(const RasterFrame& frame, double x, double y) {
  const auto [a, b, c, d, e, f] = frame.transform.value_or(std::array<double, 6>{1, 0, 0, 0, 1, 0});
  return {a * x + b * y + c, d * x + e * y + f};
}

Scene scene_of(const RasterFrame& frame, const CellBox& box) {
  const auto part = [](const std::vector<double>& nodes, std::size_t first, std::size_t count) {
    return std::vector(nodes.data() + first, nodes.data() + first + count);
  };
  Scene scene{{"x", part(frame.x, box.column, box.columns)}, {"y", part(frame.y, box.row, box.rows)}};
  if (frame.transform) {
    scene.set("transform", Array(std::vector(frame.transform->begin(), frame.transform->end()), {2, 3}));
  }
  if (!frame.crs.empty()) {
    scene.set("crs", frame.crs);
  }
  return scene;
}

RasterCrop::RasterCrop(const RasterFrame& its_frame, const ReadOptions& its_options)
    : frame(its_frame), options(its_options), box{0, 0, frame.x.size(), frame.y.size()} {
  if (!options.excerpt || 1.0 * box.columns * box.rows <= kSmallRaster) {
    return;
  }
  const Scene& keys = options.excerpt->shape;
  // A transform of the caller's would move the window to other cells.
  const std::optional<std::size_t> halo = keys.contains("transform") ? std::nullopt : locality_of(keys).halo;
  wants_all = !halo;
  if (halo) {
    const auto [x, y] = in_own_axes(frame, options.excerpt->bounds);
    std::tie(box.column, box.columns) = nodes_near(frame.x, x, *halo);
    std::tie(box.row, box.rows) = nodes_near(frame.y, y, *halo);
  }
}

void RasterCrop::require_room(const std::string& file, std::size_t bytes_each) const {
  try {
    require_grid_memory(file, box.columns * box.rows, bytes_each);
  } catch (const Error& error) {
    throw Error(fmt::format("{}; {}", error.what(),
                            wants_all
                                ? "this scheme, these slopes or these keys need all of it, even for a window"
                                : "--window reads only a part of it"));
  }
}

template <class Number>
Scene RasterCrop::scene(std::vector<Number> heights) const {
  const bool is_part = box.columns * box.rows < frame.x.size() * frame.y.size();
  if (is_part && options.excerpt->on_cut) {
    options.excerpt->on_cut(frame);
  }
  // A surface needs at least one value, and a window may lie wholly in a void. A value in the corner where
  // the raster was cropped is too far away to affect the window, and completes no cell.
  if (is_part && std::ranges::all_of(heights, [](Number height) { return std::isnan(height); })) {
    (box.column > 0 || box.row > 0 ? heights.front() : heights.back()) = 0;
  }
  Scene made = scene_of(frame, box);
  made.set("values", Array(std::move(heights), {box.rows, box.columns}));
  return made;
}

template Scene RasterCrop::scene(std::vector<float>) const;
template Scene RasterCrop::scene(std::vector<double>) const;

void keep_marker(Scene& scene, std::optional<double> marker, const ReadOptions& options) {
  if (const double kept = marker.value_or(options.nodata.value_or(HUGE_VAL)); std::isfinite(kept)) {
    scene.set("nodata", kept);
  }
}

void guess_degrees(Scene& scene, const std::string& file, const Notify& notify) {
  constexpr double kWidestCell = 0.02;
  constexpr double kAbsurdSlope = 100;
  const auto numbers = [&](std::string_view key) {
    return scene.contains(key) ? scene.find(key)->numbers() : nullptr;
  };
  const Array* x = numbers("x");
  const Array* y = numbers("y");
  const Array* z = numbers("values");
  if (scene.contains("crs") || scene.contains("degrees") || scene.contains("transform") || x == nullptr ||
      y == nullptr || z == nullptr || z->rank() != 2 || x->size() < 2 || y->size() < 2) {
    return;
  }
  const auto [west, east] = std::minmax({(*x)(0), (*x)(x->size() - 1)});
  const auto [south, north] = std::minmax({(*y)(0), (*y)(y->size() - 1)});
  const double cell = std::max((east - west) / (x->size() - 1), (north - south) / (y->size() - 1));
  const double from_origin = std::max({west, -east, south, -north});
  if (west < -181 || east > 361 || south < -90 || north > 90 || cell > kWidestCell || from_origin < 1) {
    return;
  }
  for (std::size_t j = 1; j < y->size(); ++j) {
    for (std::size_t i = 1; i < x->size(); ++i) {
      const double here = (*z)(j, i);
      if (std::fmax(std::abs(here - (*z)(j, i - 1)), std::abs(here - (*z)(j - 1, i))) > kAbsurdSlope * cell) {
        scene.set("degrees", true);
        notify(
            fmt::format("{}: it names no coordinate system, but x and y look like degrees, so slopes and "
                        "meshes are in metres; --set degrees=false takes them as they are",
                        file));
        return;
      }
    }
  }
}

}  // namespace taut::io
