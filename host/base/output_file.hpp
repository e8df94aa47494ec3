#pragma once

#include <fmt/format.h>

#include <cstddef>
#include <cstdio>
#include <filesystem>
#include <iterator>
#include <string>
#include <string_view>
#include <utility>

namespace taut {

/// A file that atomically replaces its target once it is complete. Where the file system has O_TMPFILE, it
/// has no name until then, so that not even a killed process leaves it behind.
class OutputFile {
 public:
  explicit OutputFile(const std::filesystem::path& path);
  /// Writes straight to a stream that stays the caller's.
  explicit OutputFile(std::FILE* stream);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Discards the file, unless it was committed.
  ~OutputFile();

  /// Throws if the disk has no room for so many bytes.
  void require_room(double bytes) const;
  /// The same, and preallocates them, which is quicker than growing a page at a time. Use it only for bytes
  /// that are sure to be written.
  void reserve(double bytes);

  void write(std::string_view bytes);
  template <class Plain>
  void write_binary(const Plain& value) {
    write({reinterpret_cast<const char*>(&value), sizeof value});
  }
  template <class... Arguments>
  void print(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    fmt::memory_buffer text;
    fmt::format_to(std::back_inserter(text), format, std::forward<Arguments>(arguments)...);
    write({text.data(), text.size()});
  }

  /// The path as it was given, or "the output" for a stream.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// Bytes written so far.
  [[nodiscard]] std::size_t size() const { return flushed_ + pending_.size(); }
  /// Replaces bytes that have been written. It fails on a pipe.
  void overwrite(std::size_t offset, std::string_view bytes);

  /// Replaces the target.
  void commit();

  /// For a process that is about to end: every later write or commit fails. It is safe in a signal handler.
  static void abandon_all() noexcept;

 private:
  void flush();
  void write_through(std::string_view bytes);
  [[noreturn]] void fail(int code) const;

  std::string name_;
  std::filesystem::path target_;     // Empty when writing straight to a stream, a pipe or a device.
  std::filesystem::path temporary_;  // Empty while the file has no name.
  std::FILE* stream_ = nullptr;
  int descriptor_ = -1;
  std::string pending_;
  std::size_t flushed_ = 0;
};

}  // namespace taut
