// The interface of the plugin that wraps GDAL, host/plugins/gdal.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/module.hpp"

namespace taut::io {

/// GDAL's: the corner of cell (column, row) lies at (t[0] + column t[1] + row t[2], t[3] + column t[4] + row
/// t[5]).
using GeoTransform = std::array<double, 6>;

/// Four times the equator in cells of 10 m. It keeps a damaged header from claiming gigabytes of axes.
constexpr std::size_t kMostRasterSide = (std::size_t{1} << 24U) - 1;

struct CellBox {
  std::size_t column = 0;
  std::size_t row = 0;
  std::size_t columns = 0;
  std::size_t rows = 0;
};

/// One band of a file.
struct RasterInfo {
  std::size_t columns = 0;
  std::size_t rows = 0;
  std::optional<GeoTransform> transform;
  std::vector<double> x;  ///< In place of `transform`: the cell centres, if they are uneven.
  std::vector<double> y;
  std::string crs;
  bool degrees = false;  ///< The axes are in degrees, even if there is no CRS.
  std::string height_unit;
  std::optional<double> nodata;
  double scale = 1;
  double offset = 0;
  bool fits_float = false;         ///< Floats hold every stored number exactly.
  std::vector<std::string> files;  ///< Every file that the raster is made of.
  std::vector<std::string> notes;
};

class OpenRaster {
 public:
  virtual ~OpenRaster() = default;
  [[nodiscard]] virtual const RasterInfo& info() const = 0;
  /// The numbers as they are stored, in packed rows; NaN where a mask hides them.
  virtual void read(const CellBox& box, float* numbers) = 0;
  virtual void read(const CellBox& box, double* numbers) = 0;
};

struct RasterRequest {
  std::string path;
  std::string variable;
  bool confined = false;    ///< The raster may refer only to plain local files.
  bool frame_only = false;  ///< Any band will do.
};

struct GeoTiffLayout {
  std::size_t columns = 0;
  std::size_t rows = 0;
  bool doubles = false;
  std::vector<std::string> bands;  ///< Their names.
  GeoTransform transform{};
  std::string crs;
  std::optional<double> nodata;
  std::string unit;  ///< This and the next two are the first band's.
  double scale = 1;
  double offset = 0;
};

struct GeoTiffHeader {
  /// The file is these bytes, and then the samples as [row][column][band] in this machine's byte order.
  std::string bytes;
  /// Metadata that GeoTIFF cannot hold, for a .aux.xml beside it. Usually empty.
  std::string auxiliary;
};

/// Errors do not name the file, which is left to the caller.
class RasterLibrary {
 public:
  static constexpr ModuleInfo kModuleInfo = {"gdal", 1, "GDAL", "libgdal-dev"};

  virtual ~RasterLibrary() = default;

  /// Calls `use` on a thread that cannot reach the network. Any thread that `use` starts inherits that, so it
  /// must start none. False if the file is in no format that GDAL knows.
  virtual bool open(const RasterRequest& request, const std::function<void(OpenRaster&)>& use) = 0;
  virtual GeoTiffHeader geotiff_header(const GeoTiffLayout& layout) = 0;
  /// Compares the horizontal parts of two coordinate systems.
  virtual bool same_crs(const std::string& one, const std::string& other) = 0;
  /// Empty if a .prj file cannot express the coordinate system.
  virtual std::string prj_text(const std::string& crs) = 0;
};

}  // namespace taut::io
