#include "gdal/band.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <limits>
#include <set>
#include <span>
#include <utility>

#include "gdal/confinement.hpp"
#include "gdal/size_check.hpp"
#include "gdal/support.hpp"
#include "taut/error.hpp"

namespace taut::gdal {
namespace {

std::string first_bytes(const std::string& path) {
  std::string bytes(4, '\0');
  std::ifstream(path, std::ios::binary).read(bytes.data(), std::ssize(bytes));
  return bytes;
}

GDALDatasetUniquePtr open_file(const std::string& path, bool confined) {
  const std::string start = first_bytes(path);
  if (!confined && (start.starts_with("II") || start.starts_with("MM"))) {
    register_tiff();
    if (GDALDatasetUniquePtr tiff = open_raster(path, std::array<const char*, 2>{"GTiff"}.data())) {
      return tiff;
    }
  }
  register_all();
  if (confined) {
    check_confined(path);
  }
  GDALDatasetUniquePtr dataset = open_raster(path, confined ? confined_drivers() : nullptr);
  if (!dataset && CPLGetLastErrorType() >= CE_Failure) {
    fail_with_cause("GDAL cannot open it");
  }
  return dataset;
}

/// GDAL lists a mosaic's sources, but not theirs.
void gather_files(GDALDataset& dataset, std::set<std::string>& files) {
  const CPLStringList names(dataset.GetFileList());
  for (int k = 0; k < names.size(); ++k) {
    std::error_code absent;
    const std::string name = std::filesystem::canonical(names[k], absent);
    if (!absent && files.insert(name).second && k > 0 && EQUAL(CPLGetExtension(names[k]), "vrt")) {
      if (const GDALDatasetUniquePtr inner = open_raster(name, std::array<const char*, 2>{"VRT"}.data())) {
        gather_files(*inner, files);
      }
    }
  }
}

/// Empty unless it is a list of so many numbers.
std::vector<double> numbers_of(const GDALMDArray* axis, std::size_t count) {
  if (axis == nullptr || axis->GetDimensionCount() != 1 || axis->GetTotalElementsCount() != count ||
      axis->GetDataType().GetClass() != GEDTC_NUMERIC) {
    return {};
  }
  std::vector<double> numbers(count);
  const GUInt64 first = 0;
  if (!axis->Read(&first, &count, nullptr, nullptr, GDALExtendedDataType::Create(GDT_Float64),
                  numbers.data())) {
    fail_with_cause("GDAL cannot read its axes");
  }
  std::ranges::for_each(numbers, [scale = axis->GetScale(), offset = axis->GetOffset()](double& number) {
    number = number * scale + offset;
  });
  return numbers;
}

/// Whether the text ends in the unit by which the CF conventions mark a latitude.
bool is_of_latitude(const std::string& text) {
  const CPLString lower = CPLString(text).tolower();
  return lower.endsWith("degrees_north") || lower.endsWith("degree_north");
}

/// The grids of a container, such as a netCDF file's variables.
struct Subdatasets {
  explicit Subdatasets(GDALDataset& dataset) {
    while (true) {
      std::string address =
          item_of(dataset, fmt::format("SUBDATASET_{}_NAME", names.size() + 1), "SUBDATASETS");
      if (address.empty()) {
        return;
      }
      // A TIFF's pages are GTIFF_DIR:2:file, and the rest DRIVER:file:name.
      const std::string last = address.starts_with("GTIFF_DIR:") ? fmt::format("page{}", names.size() + 1)
                                                                 : address.substr(address.rfind(':') + 1);
      names.push_back(last.substr(std::min(last.find_first_not_of('/'), last.size())));
      addresses.push_back(std::move(address));
    }
  }

  std::vector<std::string> names;
  std::vector<std::string> addresses;
};

class GdalBand final : public io::OpenRaster {
 public:
  GdalBand(GDALDatasetUniquePtr dataset, const std::string& path, const io::RasterRequest& request)
      : dataset_(std::move(dataset)), drivers_(request.confined ? confined_drivers() : nullptr) {
    std::set<std::string> files;
    gather_files(*dataset_, files);
    info_.files.assign(files.begin(), files.end());
    pick(request);
    info_.columns = band_->GetXSize();
    info_.rows = band_->GetYSize();
    if (std::max(info_.columns, info_.rows) > io::kMostRasterSide) {
      throw Error(fmt::format("its header claims {} rows of {} values, and the limit is {} along an axis",
                              info_.rows, info_.columns, io::kMostRasterSide));
    }
    read_georeference(path);
    if (!request.frame_only) {
      read_value_metadata();
    }
  }

  [[nodiscard]] const io::RasterInfo& info() const override { return info_; }
  void read(const io::CellBox& box, float* numbers) override { read_as(box, numbers, GDT_Float32); }
  void read(const io::CellBox& box, double* numbers) override { read_as(box, numbers, GDT_Float64); }

 private:
  /// The variable is NAME, BAND or NAME:BAND.
  void pick(const io::RasterRequest& request) {
    std::string wanted = request.variable;
    const auto take_name = [&](const std::string& name) {
      const bool named = !name.empty() && (wanted == name || wanted.starts_with(name + ':'));
      wanted.erase(0, named ? name.size() + 1 : 0);
      return named;
    };
    const Subdatasets inner(*dataset_);
    std::size_t index = std::ranges::find_if(inner.names, take_name) - inner.names.begin();
    if (index == inner.names.size() && dataset_->GetRasterCount() == 0) {
      if (inner.names.empty()) {
        throw Error("it holds no grid");
      }
      if (!wanted.empty() || (inner.names.size() > 1 && !request.frame_only)) {
        throw Error(fmt::format("it has {}; pick one of {} with --variable",
                                wanted.empty() ? "several grids" : fmt::format("no grid \"{}\"", wanted),
                                fmt::join(inner.names, ", ")));
      }
      index = 0;
    }
    if (index < inner.names.size()) {
      dataset_ = open_raster(inner.addresses[index], drivers_);
      if (!dataset_ || dataset_->GetRasterCount() == 0) {
        fail_with_cause(fmt::format("GDAL cannot open its grid \"{}\"", inner.names[index]));
      }
    } else {
      take_name(item_of(*dataset_->GetRasterBand(1), "NETCDF_VARNAME"));
      if (request.variable.empty() && !request.frame_only && !inner.names.empty()) {
        info_.notes.push_back(
            fmt::format("took its first grid; --variable picks one of {}", fmt::join(inner.names, ", ")));
      }
    }
    pick_band(wanted, request.frame_only);
  }

  void pick_band(const std::string& wanted, bool any) {
    const int count = dataset_->GetRasterCount();
    std::vector<std::string> names;
    for (int number = 1; number <= count; ++number) {
      band_ = dataset_->GetRasterBand(number);
      if (wanted.empty() && count > 1 && !any) {
        info_.notes.push_back(fmt::format("took band 1 of {}; --variable picks another", count));
      }
      if (wanted.empty() || wanted == std::to_string(number) || wanted == band_->GetDescription()) {
        return;
      }
      const std::string name =
          *band_->GetDescription() != '\0' ? band_->GetDescription() : item_of(*band_, "NETCDF_VARNAME");
      if (constexpr std::size_t kMost = 12;
          !name.empty() && names.size() < kMost && std::ranges::count(names, name) == 0) {
        names.push_back(name);
      }
    }
    throw Error(fmt::format("it has no band \"{}\"; --variable takes a number from 1 to {}{}{}", wanted,
                            count, names.empty() ? "" : ", or ", fmt::join(names, ", ")));
  }

  void read_georeference(const std::string& path) {
    if (io::GeoTransform transform{}; dataset_->GetGeoTransform(transform.data()) == CE_None &&
                                      transform != io::GeoTransform{0, 1, 0, 0, 0, 1}) {
      info_.transform = transform;
    } else if (!find_axes(path)) {
      if (dataset_->GetGCPCount() > 0 || dataset_->GetMetadata("GEOLOCATION") != nullptr) {
        info_.notes.emplace_back(
            "it lies on no regular grid, so x and y count its cells; gdalwarp can give it one");
      }
      // A true transform may be the same as GDAL's default, and then it comes with a CRS.
      if (dataset_->GetGCPCount() > 0 || dataset_->GetSpatialRef() == nullptr) {
        return;
      }
      info_.transform = transform;
    }
    if (const OGRSpatialReference* crs = dataset_->GetSpatialRef(); crs != nullptr && !crs->IsEmpty()) {
      // The older dialect is the one that a .prj file takes.
      info_.crs = wkt_of(*crs, "WKT1_GDAL");
      info_.crs = info_.crs.empty() ? wkt_of(*crs, "WKT2_2018") : info_.crs;
    }
    if (info_.transform && info_.crs.empty() && dataset_->GetMetadata("GEOLOCATION") == nullptr) {
      const CPLStringList items(CSLDuplicate(dataset_->GetMetadata()));
      info_.degrees = std::any_of(items.List(), items.List() + items.size(), is_of_latitude);
    }
  }

  /// GDAL gives a netCDF variable no transform if its axes are uneven, or lack the attributes of a map.
  bool find_axes(const std::string& path) {
    if (!EQUAL(dataset_->GetDriverName(), "netCDF")) {
      return false;
    }
    const GDALDatasetUniquePtr file(GDALDataset::Open(path.c_str(), GDAL_OF_MULTIDIM_RASTER, drivers_));
    const auto root = file ? file->GetRootGroup() : nullptr;
    const auto grid = root ? root->ResolveMDArray(item_of(*band_, "NETCDF_VARNAME"), "/") : nullptr;
    if (!grid || grid->GetDimensionCount() < 2) {
      return false;
    }
    const auto x_axis = grid->GetDimensions().end()[-1]->GetIndexingVariable();
    const auto y_axis = grid->GetDimensions().end()[-2]->GetIndexingVariable();
    std::vector<double> x = numbers_of(x_axis.get(), info_.columns);
    std::vector<double> y = numbers_of(y_axis.get(), info_.rows);
    if (x.empty() || y.empty()) {
      return false;
    }
    info_.x = std::move(x);
    info_.y = std::move(y);
    info_.degrees = is_of_latitude(y_axis->GetUnit());
    // GDAL has guessed which way up the rows are, and they must be in the order of their axis.
    const CPLConfigOptionSetter as_stored("GDAL_NETCDF_BOTTOMUP", "NO", false);
    const int number = band_->GetBand();
    dataset_ = open_raster(dataset_->GetDescription(), drivers_);
    if (!dataset_ || dataset_->GetRasterCount() < number) {
      fail_with_cause("GDAL cannot open it again");
    }
    band_ = dataset_->GetRasterBand(number);
    return true;
  }

  void read_value_metadata() {
    const GDALDataType type = band_->GetRasterDataType();
    if (GDALDataTypeIsComplex(type) != 0) {
      throw Error("it holds complex numbers, and heights must be real");
    }
    info_.fits_float = type == GDT_Float32 || GDALGetDataTypeSizeBytes(type) <= 2;
    signed_bytes_ = type == GDT_Byte && item_of(*band_, "PIXELTYPE", "IMAGE_STRUCTURE") == "SIGNEDBYTE";
    int has_marker = 0;
    if (const double marker = band_->GetNoDataValue(&has_marker); has_marker != 0 && !std::isnan(marker)) {
      info_.nodata = marker;
    }
    info_.scale = band_->GetScale();
    info_.offset = band_->GetOffset();
    info_.height_unit = band_->GetUnitType();
    if ((band_->GetMaskFlags() & GMF_PER_DATASET) != 0) {
      mask_ = band_->GetMaskBand();
    }
  }

  /// A few rows of blocks at a time, so that GDAL's cache never holds a second copy of them all.
  template <class Number>
  void read_as(const io::CellBox& box, Number* numbers, GDALDataType type) {
    int block_columns = 0;
    int block_rows = 0;
    band_->GetBlockSize(&block_columns, &block_rows);
    const std::size_t cached = (box.columns + block_columns) * block_rows;
    const std::size_t step = block_rows * std::max<std::size_t>((1U << 18U) / cached, 1);
    std::vector<unsigned char> shown;
    for (std::size_t row = box.row, end = 0; row < box.row + box.rows; row = end) {
      end = std::min((row / step + 1) * step, box.row + box.rows);
      const auto fetch = [&](GDALRasterBand& band, void* into, GDALDataType as) {
        const auto columns = static_cast<int>(box.columns);
        const auto rows = static_cast<int>(end - row);
        CPLErrorReset();
        // A VRT reports a source that it cannot open, and may go on without it.
        if (band.RasterIO(GF_Read, static_cast<int>(box.column), static_cast<int>(row), columns, rows, into,
                          columns, rows, as, 0, 0, nullptr) != CE_None ||
            CPLGetLastErrorType() >= CE_Failure) {
          fail_with_cause(fmt::format("GDAL cannot read as far as row {}", end));
        }
      };
      const std::span part(numbers + (row - box.row) * box.columns, (end - row) * box.columns);
      fetch(*band_, part.data(), type);
      if (signed_bytes_) {
        std::ranges::for_each(part, [](Number& number) { number -= number > 127 ? 256 : 0; });
      }
      if (mask_ != nullptr) {
        shown.resize(part.size());
        fetch(*mask_, shown.data(), GDT_Byte);
        mask_->FlushCache();
        std::ranges::transform(part, shown, part.begin(), [](Number number, unsigned char is_shown) {
          return is_shown != 0 ? number : std::numeric_limits<Number>::quiet_NaN();
        });
      }
      // The other bands of an interleaved file were cached with this one.
      for (GDALRasterBand* band : dataset_->GetBands()) {
        band->FlushCache();
      }
    }
  }

  GDALDatasetUniquePtr dataset_;
  const char* const* drivers_;
  GDALRasterBand* band_ = nullptr;
  GDALRasterBand* mask_ = nullptr;
  bool signed_bytes_ = false;
  io::RasterInfo info_;
};

}  // namespace

std::unique_ptr<io::OpenRaster> open_band(const io::RasterRequest& request) {
  // A relative path could be taken for a connection string.
  const std::string path = std::filesystem::absolute(request.path);
  GDALDatasetUniquePtr dataset = open_file(path, request.confined);
  if (!dataset) {
    return nullptr;
  }
  check_file_size(*dataset, path);
  return std::make_unique<GdalBand>(std::move(dataset), path, request);
}

}  // namespace taut::gdal
