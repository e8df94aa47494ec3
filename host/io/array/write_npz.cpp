// A ZIP archive with a .npy for each field, stored as it is. Sizes are always in ZIP64 form, so that one path
// serves every size. The records are those of PKWARE's APPNOTE, section 4.3.
//
// libzip, which reads archives, is not used here: it takes three times as long over a large entry, and asks
// for the data by callback, while the sampler hands over bands as they are made.
#include <fmt/format.h>
#include <zlib.h>

#include <cstdint>

#include "base/byte_order.hpp"
#include "base/output_file.hpp"
#include "io/array/formats.hpp"

namespace taut::io {
namespace {

constexpr std::uint64_t kZip64Version = 45;
constexpr std::uint64_t kSeeZip64 = 0xFFFFFFFF;

/// Little-endian fields.
class ZipRecord {
 public:
  template <std::size_t Bytes>
  ZipRecord& put(std::uint64_t value) {
    bytes_.append(bytes_in_order<std::endian::little>(value).data(), Bytes);
    return *this;
  }
  ZipRecord& put(std::string_view text) {
    bytes_ += text;
    return *this;
  }
  [[nodiscard]] const std::string& bytes() const { return bytes_; }

 private:
  std::string bytes_;
};

struct WrittenEntry {
  std::string name;
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  std::uint64_t crc = 0;

  /// The fields that both headers have.
  [[nodiscard]] std::string description(std::size_t extra_length) const {
    constexpr std::uint64_t kFirstDayOf1980 = 0x21;  // A fixed date keeps the output reproducible.
    ZipRecord record;
    record.put<2>(kZip64Version).put<2>(0).put<2>(0).put<2>(0).put<2>(kFirstDayOf1980);
    record.put<4>(crc).put<4>(kSeeZip64).put<4>(kSeeZip64).put<2>(name.size()).put<2>(extra_length);
    return record.bytes();
  }

  [[nodiscard]] std::string local_header() const {
    const std::string extra = ZipRecord().put<2>(1).put<2>(16).put<8>(size).put<8>(size).bytes();
    return ZipRecord().put("PK\3\4").put(description(extra.size())).put(name).put(extra).bytes();
  }

  [[nodiscard]] std::string central_header() const {
    const std::string extra =
        ZipRecord().put<2>(1).put<2>(24).put<8>(size).put<8>(size).put<8>(offset).bytes();
    ZipRecord record;
    record.put("PK\1\2").put<2>(kZip64Version).put(description(extra.size()));
    record.put<2>(0).put<2>(0).put<2>(0).put<4>(0).put<4>(kSeeZip64).put(name).put(extra);
    return record.bytes();
  }
};

WrittenEntry write_entry(OutputFile& file, engine::BandSampler& sampler, Field field) {
  WrittenEntry entry{fmt::format("{}.npy", name_of(field)), file.size()};
  const auto add = [&](std::string_view bytes) {
    entry.crc = crc32_z(entry.crc, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
    entry.size += bytes.size();
    file.write(bytes);
  };
  file.write(entry.local_header());
  add(npy_header(sampler, field));
  sampler.for_each_band({{field}}, [&](const engine::Band& band) { add(band.fields[0].bytes()); });
  file.overwrite(entry.offset, entry.local_header());
  return entry;
}

void write_directory(OutputFile& file, const std::vector<WrittenEntry>& entries) {
  const std::size_t start = file.size();
  for (const WrittenEntry& entry : entries) {
    file.write(entry.central_header());
  }
  const std::size_t end = file.size();
  const std::size_t count = entries.size();
  ZipRecord record;
  record.put("PK\6\6").put<8>(44).put<2>(kZip64Version).put<2>(kZip64Version).put<4>(0).put<4>(0);
  record.put<8>(count).put<8>(count).put<8>(end - start).put<8>(start);
  record.put("PK\6\7").put<4>(0).put<8>(end).put<4>(1);
  record.put("PK\5\6").put<2>(0).put<2>(0).put<2>(count).put<2>(count).put<4>(end - start);
  record.put<4>(kSeeZip64).put<2>(0);
  file.write(record.bytes());
}

}  // namespace

void write_npz(OutputFile& file, engine::BandSampler& sampler) {
  file.reserve(sampler.bytes());
  sampler.expect_passes(sampler.fields().size());
  std::vector<WrittenEntry> entries;
  for (const Field field : sampler.fields()) {
    entries.push_back(write_entry(file, sampler, field));
  }
  write_directory(file, entries);
}

}  // namespace taut::io
