#include "io/array/zip_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <new>

#include "base/numbers.hpp"
#include "base/text.hpp"

namespace taut::io {
namespace {

constexpr std::size_t kLocalHeaderSize = 30;

/// A part of the archive, taken field by field.
class ZipFields {
 public:
  ZipFields(InputFile& file, std::uint64_t offset, std::uint64_t length) : file_(file) {
    const std::size_t size = file.size().value_or(0);
    require(offset <= size && length <= size - offset);
    file.seek(offset);
    require(file.append_to(bytes_, length));
  }

  [[nodiscard]] std::string_view rest() const { return std::string_view(bytes_).substr(next_); }

  std::string_view text(std::size_t length) {
    const std::string_view part = rest().substr(0, length);
    require(part.size() == length);
    next_ += length;
    return part;
  }

  std::uint64_t number(std::size_t length) { return little_endian(text(length)); }

  /// Takes a record's signature, and so many bytes after it.
  void start(std::string_view signature, std::size_t skipped) {
    require(text(signature.size() + skipped).starts_with(signature));
  }

  void require(bool sound) const {
    if (!sound) {
      file_.fail("the archive is damaged or cut short");
    }
  }

 private:
  const InputFile& file_;
  std::string bytes_;
  std::size_t next_ = 0;
};

/// The central directory, to which a record at the archive's end points.
ZipFields zip_directory(InputFile& file) {
  constexpr std::size_t kLocatorSize = 20;
  constexpr std::size_t kEndRecordSize = 22;
  constexpr std::size_t kLongestComment = 0xFFFF;
  const std::size_t size = file.size().value_or(0);
  const std::size_t length = std::min(size, kLocatorSize + kEndRecordSize + kLongestComment);
  ZipFields tail(file, size - length, length);
  const std::size_t end = tail.rest().rfind("PK\5\6", length - std::min(length, kEndRecordSize));
  if (end == std::string_view::npos) {
    file.fail("it is not a ZIP archive, or it is cut short");
  }
  if (end >= kLocatorSize && tail.rest().substr(end - kLocatorSize).starts_with("PK\6\7")) {
    tail.text(end - kLocatorSize + 8);
    ZipFields zip64(file, tail.number(8), 56);
    zip64.start("PK\6\6", 36);
    const std::uint64_t bytes = zip64.number(8);
    return {file, zip64.number(8), bytes};
  }
  tail.text(end + 12);
  const std::uint64_t bytes = tail.number(4);
  return {file, tail.number(4), bytes};
}

/// The extra field numbered 1 holds each number that did not fit in 32 bits.
void read_extra_fields(ZipFields& fields, std::size_t length, ZipEntry& entry) {
  fields.require(length <= fields.rest().size());
  const std::size_t after = fields.rest().size() - length;
  while (fields.rest().size() >= after + 4) {
    const std::uint64_t kind = fields.number(2);
    std::string_view data = fields.text(fields.number(2));
    for (std::uint64_t* number : {&entry.size, &entry.packed_size, &entry.offset}) {
      if (kind == 1 && *number == 0xFFFFFFFF && data.size() >= 8) {
        *number = little_endian(data.substr(0, 8));
        data.remove_prefix(8);
      }
    }
  }
  fields.text(fields.rest().size() - after);
}

}  // namespace

std::vector<ZipEntry> zip_entries(InputFile& file) {
  constexpr std::uint64_t kBestDeflation = 1032;
  std::vector<ZipEntry> entries;
  for (ZipFields fields = zip_directory(file); !fields.rest().empty();) {
    ZipEntry& entry = entries.emplace_back();
    fields.start("PK\1\2", 4);
    const bool encrypted = (fields.number(2) & 1U) != 0;
    const std::uint64_t method = fields.number(2);
    fields.text(4);
    entry.deflated = method == Z_DEFLATED;
    entry.crc = fields.number(4);
    entry.packed_size = fields.number(4);
    entry.size = fields.number(4);
    const std::size_t name_length = fields.number(2);
    const std::size_t extra_length = fields.number(2);
    const std::size_t comment_length = fields.number(2);
    fields.text(8);
    entry.offset = fields.number(4);
    entry.name = fields.text(name_length);
    read_extra_fields(fields, extra_length, entry);
    fields.text(comment_length);

    if (encrypted || (method != 0 && !entry.deflated)) {
      file.fail(fmt::format("{} is {}; save it with numpy.savez or savez_compressed", shown(entry.name),
                            encrypted ? "encrypted" : "compressed by a method other than deflate"));
    }
    const std::size_t size = file.size().value_or(0);
    if (entry.packed_size > size || entry.size > entry.packed_size * (entry.deflated ? kBestDeflation : 1)) {
      file.fail(fmt::format("{} claims {}, which the archive cannot hold", shown(entry.name),
                            bytes_text(static_cast<double>(std::max(entry.size, entry.packed_size)))));
    }
  }
  return entries;
}

ZipReader::ZipReader(InputFile& file, const ZipEntry& entry)
    : file_(file), entry_(entry), left_(entry.size), packed_left_(entry.packed_size) {
  ZipFields header(file, entry.offset, kLocalHeaderSize);
  header.start("PK\3\4", 22);
  const std::size_t name_length = header.number(2);
  file.seek(entry.offset + kLocalHeaderSize + name_length + header.number(2));
  if (inflateInit2(&sampler_, -MAX_WBITS) != Z_OK) {
    throw std::bad_alloc();
  }
}

std::size_t ZipReader::unpack(Bytef* into, std::size_t count) {
  if (!entry_.deflated) {
    return file_.read(into, count);
  }
  if (sampler_.avail_in == 0) {
    packed_.resize(std::min<std::uint64_t>(packed_left_, 1U << 16U));
    sampler_.next_in = packed_.data();
    sampler_.avail_in = packed_.empty() ? 0 : file_.read(packed_.data(), packed_.size());
    packed_left_ -= sampler_.avail_in;
  }
  sampler_.next_out = into;
  sampler_.avail_out = count;
  const int status = inflate(&sampler_, Z_NO_FLUSH);
  if (status != Z_OK && (status != Z_STREAM_END || sampler_.avail_out > 0)) {
    fail();
  }
  return count - sampler_.avail_out;
}

std::size_t ZipReader::read(void* into, std::size_t count) {
  // The checksum then reads each step from the cache.
  constexpr std::size_t kLongestStep = std::size_t{1} << 18U;
  count = std::min<std::uint64_t>(count, left_);
  for (std::size_t done = 0; done < count;) {
    Bytef* const next = static_cast<Bytef*>(into) + done;
    const std::size_t got = unpack(next, std::min(count - done, kLongestStep));
    if (got == 0 && !entry_.deflated) {
      fail();
    }
    crc_ = crc32_z(crc_, next, got);
    done += got;
  }
  left_ -= count;
  return count;
}

void ZipReader::verify() {
  for (std::array<Bytef, 4096> spare{}; left_ > 0;) {
    read(spare.data(), spare.size());
  }
  if (crc_ != entry_.crc) {
    fail();
  }
}

void ZipReader::fail() const { file_.fail(fmt::format("{} is damaged", shown(entry_.name))); }

}  // namespace taut::io
