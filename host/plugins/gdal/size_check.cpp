#include "gdal/size_check.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <fstream>
#include <limits>

#include "gdal/classic_netcdf.hpp"
#include "gdal/support.hpp"
#include "taut/error.hpp"

namespace taut::gdal {
namespace {

double bytes_of(GDALRasterBand& band, int columns, int rows) {
  return 1.0 * columns * rows * GDALGetDataTypeSizeBytes(band.GetRasterDataType());
}

double least_envi_bytes(GDALDataset& envi) {
  const double values = bytes_of(*envi.GetRasterBand(1), envi.GetRasterXSize(), envi.GetRasterYSize());
  return item_of(envi, "file_compression", "ENVI") == "1"
             ? 0
             : CPLAtof(item_of(envi, "header_offset", "ENVI").c_str()) + values * envi.GetRasterCount();
}

/// For its first strip or tile, which may be absent. GDAL itself finds that a later one is cut short.
double least_tiff_bytes(GDALDataset& tiff) {
  GDALRasterBand& band = *tiff.GetRasterBand(1);
  const bool stored = band.GetMetadataItem("BLOCK_SIZE_0_0", "TIFF") != nullptr;
  // libtiff only warns when the file lists too few block offsets.
  if (const CPLString warning = CPLGetLastErrorMsg();
      warning.find("Incorrect count for \"Strip") != std::string::npos ||
      warning.find("Incorrect count for \"Tile") != std::string::npos) {
    return std::numeric_limits<double>::infinity();
  }
  int columns = 0;
  int rows = 0;
  band.GetBlockSize(&columns, &rows);
  // A stored bit may become a byte. These codecs compress by at most 4096, and the others have no bound.
  const std::string code = item_of(tiff, "COMPRESSION", "IMAGE_STRUCTURE");
  const bool bounded = code.empty() || code == "LZW" || code == "DEFLATE" || code == "PACKBITS";
  return stored && bounded ? bytes_of(band, columns, rows) / 8 / (code.empty() ? 1 : 4096) : 0;
}

}  // namespace

void check_file_size(GDALDataset& dataset, const std::string& path) {
  const std::string driver = dataset.GetDriverName();
  double least = 0;
  if (driver == "netCDF") {
    std::ifstream file(path, std::ios::binary);
    least = classic_netcdf_bytes(file);
  } else if (dataset.GetRasterCount() > 0) {
    least = driver == "ENVI" ? least_envi_bytes(dataset) : driver == "GTiff" ? least_tiff_bytes(dataset) : 0;
  }
  std::error_code folder;
  if (const auto size = std::filesystem::file_size(path, folder); least > static_cast<double>(size)) {
    throw Error(
        fmt::format("its header claims more than its {} bytes hold; it may have been cut short", size));
  }
}

}  // namespace taut::gdal
