// What the readers and the writers of rasters share.
#pragma once

#include <array>
#include <filesystem>
#include <string_view>

#include "io/raster/raster_library.hpp"
#include "taut/files.hpp"

namespace taut::io {

/// GDAL also gets any extension that no reader claims.
constexpr std::array<std::string_view, 10> kGdalExtensions = {".tif", ".tiff", ".vrt", ".nc",  ".grd",
                                                              ".hgt", ".dt0",  ".dt1", ".dt2", ".img"};
constexpr std::array<std::string_view, 4> kRasterOutputs = {".tif", ".tiff", ".asc", ".xyz"};
/// After a raster's own name. GDAL trusts these files over the raster, so they go when it is replaced.
constexpr std::array<std::string_view, 3> kSideSuffixes = {".aux.xml", ".ovr", ".msk"};

bool is_for_gdal(const std::filesystem::path& path);
/// Adds all the files that the raster is made of to `files`. If `confined`, they must be plain local files.
Scene read_with_gdal(const std::filesystem::path& path, const ReadOptions& options,
                     std::vector<std::filesystem::path>& files, bool confined);
RasterFrame read_gdal_frame(const std::filesystem::path& path);
/// By its first words, for ArcGIS names its ASCII grids .txt unless told.
bool is_asc(const std::filesystem::path& path);
RasterFrame read_asc_frame(const std::filesystem::path& path);
/// `read_xyz`, and the .prj beside it.
Scene read_placed_xyz(const std::filesystem::path& path, const ReadOptions& options);

/// The extension must be among `kRasterOutputs`.
WriteReport write_raster(const std::filesystem::path& path, const Surface& surface, const Sites& sites,
                         const WriteOptions& options);

/// The centres of cells that start at `origin`; or, if `centred`, of those whose first is there.
std::vector<double> cell_centres(double origin, double step, std::size_t count, bool centred = false);

/// The cells to read: all of them, unless the options' excerpt needs only a part of a large raster.
struct RasterCut {
  RasterCut(const RasterFrame& frame, const ReadOptions& options);

  /// Throws if the cells, of so many bytes each, and their surface will not fit in memory.
  void require_room(const std::string& file, std::size_t bytes_each) const;
  /// The scene of the cells' heights, which come in packed rows.
  template <class Number>
  [[nodiscard]] Scene scene(std::vector<Number> heights) const;

  const RasterFrame& frame;
  const ReadOptions& options;
  CellBox box;
  bool wants_all = false;  ///< There is an excerpt, but its surface depends on every cell.
};

/// The map's coordinates of the frame's (x, y).
std::array<double, 2> on_map(const RasterFrame& frame, double x, double y);
/// The keys `x`, `y`, `transform` and `crs` of a box of its cells.
Scene scene_of(const RasterFrame& frame, const CellBox& box);

/// Sets `nodata` to the file's marker, or else to that of the options.
void keep_marker(Scene& scene, std::optional<double> marker, const ReadOptions& options);
/// Sets `degrees`, with a note, if a grid with no CRS can hardly be in anything else.
void guess_degrees(Scene& scene, const std::string& file, const Notify& notify);

}  // namespace taut::io
