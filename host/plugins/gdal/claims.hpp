// Some of GDAL's drivers give zeros for whatever a header claims and its file lacks, or take memory for it.
#pragma once

#include <gdal_priv.h>

#include <string>

namespace taut::gdal {

/// Throws an Error if the file, which has just been opened, cannot hold what its header says.
void check_claims(GDALDataset& dataset, const std::string& path);

}  // namespace taut::gdal
