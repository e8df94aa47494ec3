// Reads ZIP archives through libzip: stored or deflated entries, with ZIP64.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "io/array/libzip.hpp"
#include "io/input_file.hpp"

namespace taut::io {

struct ZipEntry {
  std::string name;
  std::uint64_t index = 0;
  std::uint64_t size = 0;
};

class ZipReader {
 public:
  /// Reads the directory. Throws for an entry that is encrypted, has another compression, or claims a size
  /// that the file cannot hold. `file` must outlive this object.
  explicit ZipReader(const InputFile& file);

  [[nodiscard]] const std::vector<ZipEntry>& entries() const { return entries_; }

  /// Moves to the start of an entry's contents.
  void open(const ZipEntry& entry);
  /// Reads from the open entry. Gives fewer than `count` bytes only at its end.
  std::size_t read(void* into, std::size_t count);
  /// Reads the rest of the open entry, and throws unless the whole matches its checksum.
  void verify();

 private:
  [[nodiscard]] ZipEntry checked_entry(std::uint64_t index) const;
  [[noreturn]] void fail_entry() const;

  const InputFile& file_;
  const Libzip& zip_;
  std::unique_ptr<zip_t, decltype(Libzip::discard)> archive_;
  std::vector<ZipEntry> entries_;
  // The open entry.
  std::unique_ptr<zip_file_t, decltype(Libzip::fclose)> stream_;
  std::string name_;
  std::uint64_t left_ = 0;
};

}  // namespace taut::io
