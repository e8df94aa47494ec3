#pragma once

#include "io/raster/raster_library.hpp"

namespace taut::gdal {

io::GeoTiffHead make_geotiff_head(const io::GeoTiffPlan& plan);

}  // namespace taut::gdal
