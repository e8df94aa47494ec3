// Where a grid of heights lies on the Earth. docs/rasters.md describes the scene's keys that say so.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <string>

#include "taut/surface.hpp"

namespace taut {

namespace kernels {
struct MapMetric;
}

/// A surface has three kinds of coordinates, which are the same unless it is rotated or in degrees:
///
///     x, y: its own axes  ──transform──▶  the map: those of its CRS  ──▶  the ground: lengths
///
/// Positions to sample at are x and y. Derivatives, normals and curvatures are toward east and north, for
/// each length on the ground. That length is the metre, unless the heights are in feet.
class Georeference {
 public:
  struct Point {
    double x = 0;
    double y = 0;
  };

  /// Of the first surface.
  explicit Georeference(const Surface& surface);

  /// WKT, or a code such as "EPSG:4326". These are empty if they are not known.
  [[nodiscard]] const std::string& crs() const { return crs_; }
  [[nodiscard]] const std::string& crs_name() const { return crs_name_; }
  [[nodiscard]] const std::string& map_unit() const { return map_unit_; }
  [[nodiscard]] const std::string& ground_unit() const { return ground_unit_; }
  [[nodiscard]] const std::string& height_unit() const { return height_unit_; }

  /// How the source stored its heights, which a GeoTIFF repeats: height = stored × scale + offset, and the
  /// stored number that meant "missing".
  [[nodiscard]] double scale() const { return packing_[0]; }
  [[nodiscard]] double offset() const { return packing_[1]; }
  [[nodiscard]] std::optional<double> nodata() const { return nodata_; }

  /// Whether the map's coordinates are longitude and latitude.
  [[nodiscard]] bool in_degrees() const;
  /// Whether they differ from x and y.
  [[nodiscard]] bool is_rotated() const { return rotated_; }
  [[nodiscard]] bool is_plain() const { return !rotated_ && !in_degrees(); }

  [[nodiscard]] Point to_map(double x, double y) const;
  [[nodiscard]] Point from_map(Point map) const;
  /// Where a mesh puts the place. For degrees this is the sinusoidal projection about the domain's centre,
  /// which keeps areas, and lengths along every parallel. Otherwise it is the map's place.
  [[nodiscard]] Point to_ground(double x, double y) const;
  /// How long a unit of x and a unit of y are on the ground there, and the area that they span.
  [[nodiscard]] Point ground_lengths(double x, double y) const;
  [[nodiscard]] double ground_area(double x, double y) const;

  /// For the library's own use.
  [[nodiscard]] const kernels::MapMetric& metric() const { return *metric_; }
  /// `heights` says whether the scene is a surface of heights, which alone may be rotated or in degrees.
  Georeference(const Scene& scene, Interval x, Interval y, bool heights);

 private:
  std::string crs_;
  std::string crs_name_;
  std::string map_unit_;
  std::string ground_unit_;
  std::string height_unit_;
  std::array<double, 2> packing_ = {1, 0};
  std::optional<double> nodata_;
  bool rotated_ = false;
  std::shared_ptr<const kernels::MapMetric> metric_;
  Point centre_;  // On the map.
  double centre_arc_ = 0;
};

}  // namespace taut
