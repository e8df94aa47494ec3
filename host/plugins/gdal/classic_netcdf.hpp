#pragma once

#include <istream>

namespace taut::gdal {

/// Where the last value of a classic netCDF file ends, by its header. 0 for any other kind of file.
double classic_netcdf_bytes(std::istream& file);

}  // namespace taut::gdal
