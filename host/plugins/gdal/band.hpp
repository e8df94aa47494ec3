#pragma once

#include <memory>

#include "io/raster/raster_library.hpp"

namespace taut::gdal {

/// The band that the request picks. Null if the file is in no format that GDAL knows.
std::unique_ptr<io::OpenRaster> open_band(const io::RasterRequest& request);

}  // namespace taut::gdal
