#include "io/array/zip_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/format_number.hpp"
#include "base/words.hpp"
#include "core/assert.hpp"

namespace taut::io {

ZipReader::ZipReader(const InputFile& file)
    : file_(file),
      zip_(load_libzip(file.name())),
      archive_(nullptr, zip_.discard),
      stream_(nullptr, zip_.fclose) {
  // The directory is at the end, so a pipe cannot be read.
  int error = ZIP_ER_NOZIP;
  if (file.size().value_or(0) > 0) {
    archive_.reset(zip_.open(file.name().c_str(), ZIP_RDONLY, &error));
  }
  if (!archive_) {
    file.fail(error == ZIP_ER_NOZIP ? "it is not a ZIP archive, or it is cut short"
                                    : "the archive is damaged or cut short");
  }
  for (zip_int64_t k = 0, count = zip_.get_num_entries(archive_.get(), 0); k < count; ++k) {
    entries_.push_back(checked_entry(k));
  }
}

ZipEntry ZipReader::checked_entry(std::uint64_t index) const {
  zip_stat_t info{};
  if (zip_.stat_index(archive_.get(), index, ZIP_FL_ENC_RAW, &info) != 0) {
    file_.fail("the archive is damaged");
  }
  const bool encrypted = info.encryption_method != ZIP_EM_NONE;
  const bool deflated = info.comp_method == ZIP_CM_DEFLATE;
  if (encrypted || (info.comp_method != ZIP_CM_STORE && !deflated)) {
    file_.fail(fmt::format("{} is {}; save it with numpy.savez or savez_compressed", quote(info.name),
                           encrypted ? "encrypted" : "compressed by a method other than deflate"));
  }
  constexpr std::uint64_t kBestDeflateRatio = 1032;
  if (info.comp_size > file_.size().value_or(0) ||
      info.size > info.comp_size * (deflated ? kBestDeflateRatio : 1)) {
    file_.fail(fmt::format("{} claims {}, which the archive cannot hold", quote(info.name),
                           format_bytes(static_cast<double>(std::max(info.size, info.comp_size)))));
  }
  return {info.name, index, info.size};
}

void ZipReader::open(const ZipEntry& entry) {
  name_ = entry.name;
  left_ = entry.size;
  stream_.reset(zip_.fopen_index(archive_.get(), entry.index, 0));
  if (!stream_) {
    fail_entry();
  }
}

std::size_t ZipReader::read(void* into, std::size_t count) {
  TAUT_ASSERT(stream_ != nullptr);
  count = std::min<std::uint64_t>(count, left_);
  if (count > 0 && zip_.fread(stream_.get(), into, count) != static_cast<zip_int64_t>(count)) {
    fail_entry();
  }
  left_ -= count;
  return count;
}

void ZipReader::verify() {
  std::array<char, 4096> spare{};
  while (left_ > 0) {
    read(spare.data(), spare.size());
  }
  // libzip compares the checksum when a read finds the entry's end.
  if (zip_.fread(stream_.get(), spare.data(), 1) != 0) {
    fail_entry();
  }
}

void ZipReader::fail_entry() const { file_.fail(fmt::format("{} is damaged", quote(name_))); }

}  // namespace taut::io
