#include "taut/georeference.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/text.hpp"
#include "core/forms/map_metric.hpp"
#include "geo/crs.hpp"

namespace taut {
namespace {

std::string text_key(const Scene& scene, std::string_view key) {
  const Value* value = scene.find(key);
  if (value != nullptr && value->text() == nullptr) {
    throw Error(fmt::format("\"{}\" takes text", key));
  }
  return value != nullptr ? *value->text() : "";
}

/// Empty if the key is absent. `form` is for the message.
std::vector<double> finite_key(const Scene& scene, std::string_view key, const Array::Shape& shape,
                               std::string_view form) {
  const Value* value = scene.find(key);
  if (value == nullptr) {
    return {};
  }
  if (value->numbers() != nullptr && value->numbers()->shape() == shape) {
    std::vector<double> numbers = value->numbers()->to_vector();
    if (std::ranges::all_of(numbers, [](double number) { return std::isfinite(number); })) {
      return numbers;
    }
  }
  throw Error(fmt::format("\"{}\" takes {}", key, form));
}

/// The metres in a unit of height that is some kind of foot.
std::optional<double> foot_named(std::string_view name) {
  const std::string unit = lower_case(name);
  const auto has = [&](std::string_view part) { return unit.find(part) != std::string::npos; };
  if (!has("foot") && !has("feet") && unit != "ft" && unit != "us-ft" && unit != "ftus") {
    return std::nullopt;
  }
  return has("us") ? 1200.0 / 3937 : 0.3048;
}

/// From the equator, by Helmert's series in the third flattening: good to a millimetre on the Earth.
double meridian_arc(const kernels::MapMetric& metric, double northing) {
  const double polar = std::sqrt(1 - metric.eccentricity_squared);
  const double n = (1 - polar) / (1 + polar);
  const double latitude = metric.radians * northing;
  return metric.radius / (1 + n) *
         ((1 + n * n / 4) * latitude - 1.5 * n * (1 - n * n / 8) * std::sin(2 * latitude) +
          15.0 / 16 * n * n * std::sin(4 * latitude) - 35.0 / 48 * n * n * n * std::sin(6 * latitude));
}

void check_latitudes(const kernels::MapMetric& metric, Interval x, Interval y) {
  // A global grid's outer nodes may lie a little past the poles.
  constexpr double kFurthest = 91 * std::numbers::pi / 180;
  for (const double latitude : {metric.northing(x.from, y.from), metric.northing(x.from, y.to),
                                metric.northing(x.to, y.from), metric.northing(x.to, y.to)}) {
    if (std::abs(latitude * metric.radians) > kFurthest) {
      throw Error(fmt::format(
          "it is said to be in degrees, but reaches latitude {}; if it is not, use --set degrees=false",
          latitude));
    }
  }
}

}  // namespace

Georeference::Georeference(const Scene& scene, Interval x, Interval y, bool heights)
    : crs_(text_key(scene, "crs")), height_unit_(text_key(scene, "height_unit")) {
  std::ranges::copy(finite_key(scene, "packing", {2}, "[scale, offset]"), packing_.begin());
  if (scale() == 0) {
    throw Error("\"packing\" cannot have a scale of 0");
  }
  if (const std::vector<double> marker = finite_key(scene, "nodata", {}, "a number"); !marker.empty()) {
    nodata_ = marker[0];
  }

  kernels::MapMetric metric;
  const std::vector<double> transform = finite_key(scene, "transform", {2, 3}, "[[a, b, c], [d, e, f]]");
  rotated_ = !transform.empty();
  if (rotated_) {
    std::copy_n(transform.begin(), 3, metric.east);
    std::copy_n(transform.begin() + 3, 3, metric.north);
  }
  if (!(std::isnormal(metric.determinant()) && metric.determinant() > 0)) {
    throw Error(R"("transform" must neither flatten nor mirror the grid; to mirror it, negate "y")");
  }

  const CrsInfo info = crs_.empty() ? CrsInfo() : describe_crs(crs_);
  const Value* degrees = scene.find("degrees");
  if (degrees != nullptr && degrees->flag() == nullptr) {
    throw Error("\"degrees\" takes true or false");
  }
  const bool geographic = degrees != nullptr ? *degrees->flag() : info.geographic && heights;
  if ((rotated_ || geographic) && !heights) {
    throw Error(fmt::format("\"{}\" serves only a surface of heights", rotated_ ? "transform" : "degrees"));
  }
  crs_name_ = info.name;
  map_unit_ = geographic && !info.geographic ? "degree" : info.unit;
  ground_unit_ = map_unit_;
  if (geographic) {
    const std::optional<double> foot = foot_named(height_unit_);
    const double flattening = info.inverse_flattening > 0 ? 1 / info.inverse_flattening : 0;
    ground_unit_ = foot ? height_unit_ : "metre";
    metric.radius = info.radius / foot.value_or(1);
    metric.eccentricity_squared = flattening * (2 - flattening);
    metric.radians = info.radians;
  }
  metric_ = std::make_shared<const kernels::MapMetric>(metric);
  if (geographic) {
    check_latitudes(metric, x, y);
    centre_ = to_map((x.from + x.to) / 2, (y.from + y.to) / 2);
    centre_arc_ = meridian_arc(metric, centre_.y);
  }
}

bool Georeference::in_degrees() const { return metric_->radius > 0; }

Georeference::Point Georeference::to_map(double x, double y) const {
  const kernels::MapMetric& g = *metric_;
  return rotated_ ? Point{g.east[0] * x + g.east[1] * y + g.east[2], g.northing(x, y)} : Point{x, y};
}

Georeference::Point Georeference::from_map(Point map) const {
  const kernels::MapMetric& g = *metric_;
  const double east = (map.x - g.east[2]) / g.determinant();
  const double north = (map.y - g.north[2]) / g.determinant();
  return rotated_ ? Point{g.north[1] * east - g.east[1] * north, g.east[0] * north - g.north[0] * east} : map;
}

Georeference::Point Georeference::to_ground(double x, double y) const {
  const Point map = to_map(x, y);
  if (!in_degrees()) {
    return map;
  }
  return {(map.x - centre_.x) * metric_->lengths(x, y).east, meridian_arc(*metric_, map.y) - centre_arc_};
}

Georeference::Point Georeference::ground_lengths(double x, double y) const {
  const kernels::MapMetric& g = *metric_;
  const auto [east, north] = g.lengths(x, y);
  return {std::hypot(east * g.east[0], north * g.north[0]), std::hypot(east * g.east[1], north * g.north[1])};
}

double Georeference::ground_area(double x, double y) const {
  const auto [east, north] = metric_->lengths(x, y);
  return east * north * metric_->determinant();
}

}  // namespace taut
