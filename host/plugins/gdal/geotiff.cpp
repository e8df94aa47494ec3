// GDAL writes a GeoTIFF's tags into memory, with no strips. The strip offsets are then filled in as if the
// strips followed the tags in order, so that samples can go straight to the file and not through GDAL's
// cache.
#include "gdal/geotiff.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>

#include "gdal/support.hpp"
#include "taut/error.hpp"

namespace taut::gdal {
namespace {

/// A file in GDAL's /vsimem, removed by the destructor.
class MemoryFile {
 public:
  explicit MemoryFile(std::string name) : name_(std::move(name)) {}
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { VSIUnlink(name()); }

  [[nodiscard]] const char* name() const { return name_.c_str(); }
  [[nodiscard]] std::string bytes() const {
    vsi_l_offset size = 0;
    const GByte* data = VSIGetMemFileBuffer(name(), &size, FALSE);
    return {data, data + size};
  }

 private:
  std::string name_;
};

/// The first directory of a TIFF or a BigTIFF in this machine's byte order.
class TiffDirectory {
 public:
  explicit TiffDirectory(std::string& bytes) : bytes_(bytes), word_(get(2, 2) == 43 ? 8 : 4) {}

  /// Sets each number of a tag to `number(index)`.
  template <class Number>
  void fill(std::uint16_t tag, Number number) {
    const std::size_t entry = find(tag);
    const std::size_t type = get(entry + 2, 2);
    const std::size_t size = type == 3 ? 2 : type == 4 ? 4 : 8;  // SHORT, LONG or LONG8.
    const std::size_t count = get(entry + 4, word_);
    const std::size_t value = entry + 4 + word_;
    const std::size_t first = count * size <= word_ ? value : get(value, word_);
    for (std::size_t k = 0; k < count; ++k) {
      std::uint64_t wanted = number(k);
      std::memcpy(place(first + k * size, size), low_bytes(&wanted, size), size);
      if (get(first + k * size, size) != wanted) {
        throw Error("its strips are too large for the tags that GDAL wrote");
      }
    }
  }

 private:
  static char* low_bytes(std::uint64_t* integer, std::size_t size) {
    return reinterpret_cast<char*>(integer) + (CPL_IS_LSB ? 0 : sizeof(*integer) - size);
  }

  [[nodiscard]] char* place(std::size_t offset, std::size_t size) const {
    return &bytes_.at(offset + size - 1) - (size - 1);
  }

  [[nodiscard]] std::uint64_t get(std::size_t offset, std::size_t size) const {
    std::uint64_t number = 0;
    std::memcpy(low_bytes(&number, size), place(offset, size), size);
    return number;
  }

  [[nodiscard]] std::size_t find(std::uint16_t tag) const {
    std::size_t entry = get(word_, word_) + (word_ == 8 ? 8 : 2);
    while (get(entry, 2) != tag) {
      entry += 4 + 2 * word_;
    }
    return entry;
  }

  std::string& bytes_;
  std::size_t word_;  // The size of an offset.
};

/// Returns the rows in a strip.
std::size_t write_tags(const MemoryFile& file, const io::GeoTiffLayout& layout, bool big) {
  register_tiff();
  const char* const options[] = {"SPARSE_OK=YES",
                                 "INTERLEAVE=PIXEL",
                                 "PHOTOMETRIC=MINISBLACK",
                                 "ENDIANNESS=NATIVE",
                                 big ? "BIGTIFF=YES" : "BIGTIFF=NO",
                                 nullptr};
  const GDALDatasetUniquePtr tiff(GetGDALDriverManager()->GetDriverByName("GTiff")->Create(
      file.name(), static_cast<int>(layout.columns), static_cast<int>(layout.rows),
      static_cast<int>(layout.bands.size()), layout.doubles ? GDT_Float64 : GDT_Float32, options));
  if (!tiff) {
    fail_with_cause("GDAL cannot make such a GeoTIFF");
  }
  tiff->SetGeoTransform(io::GeoTransform(layout.transform).data());
  if (!layout.crs.empty()) {
    const OGRSpatialReference crs = parse_crs(layout.crs);
    tiff->SetSpatialRef(&crs);
  }
  for (GDALRasterBand* band : tiff->GetBands()) {
    band->SetDescription(layout.bands[band->GetBand() - 1].c_str());
    if (layout.nodata) {
      band->SetNoDataValue(*layout.nodata);
    }
  }
  GDALRasterBand& first = *tiff->GetRasterBand(1);
  first.SetUnitType(layout.unit.c_str());
  if (layout.scale != 1 || layout.offset != 0) {
    first.SetScale(layout.scale);
    first.SetOffset(layout.offset);
  }
  int strip_columns = 0;
  int strip_rows = 0;
  first.GetBlockSize(&strip_columns, &strip_rows);
  return strip_rows;
}

}  // namespace

io::GeoTiffHeader make_geotiff_header(const io::GeoTiffLayout& layout) {
  const std::size_t row_bytes = layout.columns * layout.bands.size() * (layout.doubles ? 8 : 4);
  // Each row may be a strip, with two numbers in the tags.
  constexpr std::size_t kOtherTags = 1U << 20U;
  const bool big = layout.rows * (row_bytes + 8) + kOtherTags > std::numeric_limits<std::uint32_t>::max();

  const MemoryFile file(fmt::format("/vsimem/taut-{}.tif", static_cast<const void*>(&layout)));
  const MemoryFile auxiliary(fmt::format("{}.aux.xml", file.name()));
  const std::size_t strip_bytes = write_tags(file, layout, big) * row_bytes;
  io::GeoTiffHeader head{file.bytes(), auxiliary.bytes()};
  head.bytes.resize((head.bytes.size() + 15) / 16 * 16);

  constexpr std::uint16_t kStripOffsets = 273;
  constexpr std::uint16_t kStripByteCounts = 279;
  TiffDirectory directory(head.bytes);
  directory.fill(kStripOffsets, [&](std::size_t k) { return head.bytes.size() + k * strip_bytes; });
  directory.fill(kStripByteCounts, [&](std::size_t k) {
    return std::min(strip_bytes, layout.rows * row_bytes - k * strip_bytes);
  });
  return head;
}

}  // namespace taut::gdal
