// Some of GDAL's drivers return zeros for data that a truncated file lacks, or allocate whatever its header
// claims.
#pragma once

#include <gdal_priv.h>

#include <string>

namespace taut::gdal {

/// Throws an Error if the file, which has just been opened, cannot hold what its header says.
void check_file_size(GDALDataset& dataset, const std::string& path);

}  // namespace taut::gdal
