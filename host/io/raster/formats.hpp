// Rasters: grids with a place on a map.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "taut/files.hpp"

namespace taut::io {

/// Whether the first word is a key of Esri's ASCII grid. ArcGIS names such files .txt by default.
bool is_asc(const std::filesystem::path& path);
Scene read_asc(const std::filesystem::path& path, const ReadOptions& options);
RasterFrame read_asc_frame(const std::filesystem::path& path);
/// `read_xyz`, with the coordinate system from the .prj beside the file.
Scene read_georeferenced_xyz(const std::filesystem::path& path, const ReadOptions& options);

/// Whether the path is ENVI's data file or ArcInfo's folder, which are known by their header files.
bool has_raster_header(const std::filesystem::path& path);

struct GdalInput {
  std::filesystem::path path;
  bool confined = false;  ///< It may refer only to plain local files.
  /// Set if taut does not know the file's extension: a sentence that says so, for error messages.
  std::string unknown_format;
};

/// Adds the other files that the raster is made of to `files`.
Scene read_with_gdal(const GdalInput& input, const ReadOptions& options,
                     std::vector<std::filesystem::path>& files);
RasterFrame read_gdal_frame(const GdalInput& input);

// These open and commit the file themselves, since each has side files to write or remove.
WriteReport write_asc(const std::filesystem::path& path, const Surface& surface, const Sites& sites,
                      const WriteOptions& options);
WriteReport write_geotiff(const std::filesystem::path& path, const Surface& surface, const Sites& sites,
                          const WriteOptions& options);
WriteReport write_xyz(const std::filesystem::path& path, const Surface& surface, const Sites& sites,
                      const WriteOptions& options);

}  // namespace taut::io
