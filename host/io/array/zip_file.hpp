// Reads ZIP archives, stored or deflated, with ZIP64. The records are those of PKWARE's APPNOTE, section 4.3.
#pragma once

#include <zlib.h>

#include <cstdint>
#include <string>
#include <vector>

#include "io/input_file.hpp"

namespace taut::io {

struct ZipEntry {
  std::string name;
  bool deflated = false;
  std::uint64_t crc = 0;
  std::uint64_t size = 0;
  std::uint64_t packed_size = 0;
  std::uint64_t offset = 0;  ///< Of its local header.
};

/// Refuses an entry whose size the file could not hold.
std::vector<ZipEntry> zip_entries(InputFile& file);

/// The bytes of one entry. It moves the file's position, so use one at a time.
class ZipReader {
 public:
  ZipReader(InputFile& file, const ZipEntry& entry);
  ZipReader(const ZipReader&) = delete;
  ZipReader& operator=(const ZipReader&) = delete;
  ~ZipReader() { inflateEnd(&sampler_); }

  /// Gives fewer than `count` bytes only at the end.
  std::size_t read(void* into, std::size_t count);
  /// Throws unless the whole entry matches its checksum.
  void verify();

 private:
  std::size_t unpack(Bytef* into, std::size_t count);
  [[noreturn]] void fail() const;

  InputFile& file_;
  const ZipEntry& entry_;
  std::uint64_t left_;
  std::uint64_t packed_left_;
  uLong crc_ = 0;
  std::vector<Bytef> packed_;
  z_stream sampler_{};
};

}  // namespace taut::io
