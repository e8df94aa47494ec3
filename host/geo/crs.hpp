// What taut itself needs to know of a coordinate system, which it must find with no GDAL at hand.
#pragma once

#include <array>
#include <numbers>
#include <string>
#include <string_view>

namespace taut {

/// The keys that any scheme takes, to say where its surface lies and how its file stored it.
constexpr std::array<std::string_view, 6> kGeoreferenceKeys = {"crs",         "degrees", "transform",
                                                               "height_unit", "nodata",  "packing"};

/// What a text does not tell is empty, or is that of WGS 84.
struct CrsFacts {
  std::string name;
  std::string unit;  ///< Of its first two axes.
  bool geographic = false;
  double radius = 6378137;                    ///< In metres.
  double inverse_flattening = 298.257223563;  ///< 0 for a sphere.
  double radians = std::numbers::pi / 180;    ///< In one unit of a geographic system.
};

/// From WKT 1 or 2, ArcInfo's older lines of keywords, or a code. Any other text is only a name.
CrsFacts describe_crs(std::string_view text);

/// Whether it can stand in a .prj file as it is.
bool suits_prj(std::string_view text);

}  // namespace taut
