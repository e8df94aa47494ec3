#pragma once

#include "io/raster/raster_library.hpp"

namespace taut::gdal {

io::GeoTiffHeader make_geotiff_header(const io::GeoTiffLayout& layout);

}  // namespace taut::gdal
