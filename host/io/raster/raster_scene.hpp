// From a raster's frame and cells to a scene: what the raster readers share.
#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/raster/raster_library.hpp"
#include "taut/files.hpp"

namespace taut::io {

/// The centres of cells that start at `origin`; or, if `centred`, of those whose first is there.
std::vector<double> cell_centres(double origin, double step, std::size_t count, bool centred = false);

/// The cells to read: all of them, unless the options' excerpt needs only a part of a large raster.
struct RasterCrop {
  RasterCrop(const RasterFrame& frame, const ReadOptions& options);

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
