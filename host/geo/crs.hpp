// The few properties of a coordinate reference system that taut needs, parsed without GDAL.
#pragma once

#include <numbers>
#include <string>
#include <string_view>

namespace taut {

/// A property that the text does not give is empty, or has its WGS 84 value.
struct CrsInfo {
  std::string name;
  std::string unit;  ///< Of its first two axes.
  bool geographic = false;
  double radius = 6378137;                    ///< In metres.
  double inverse_flattening = 298.257223563;  ///< 0 for a sphere.
  double radians = std::numbers::pi / 180;    ///< In one unit of a geographic system.
};

/// From WKT 1 or 2, ArcInfo's older lines of keywords, or a code. Any other text is only a name.
CrsInfo describe_crs(std::string_view text);

/// Whether the text can be written to a .prj file unchanged.
bool suits_prj(std::string_view text);

}  // namespace taut
