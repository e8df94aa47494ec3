#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "io/input_file.hpp"

namespace taut::io {

/// The lines of a text file, whatever its encoding and its line ends. It is read a block at a time, so a
/// large grid's text is never in memory. UTF-16 and UTF-32 become UTF-8. A legacy code page passes as it is,
/// since numbers are ASCII in all of them.
class TextFile {
 public:
  explicit TextFile(const std::filesystem::path& path);

  /// The next line, without its end. It is valid until the next call.
  std::optional<std::string_view> next_line();
  /// All that has not been read yet.
  std::string rest();
  void rewind();

  [[nodiscard]] const std::string& name() const { return file_.name(); }
  /// In bytes.
  [[nodiscard]] std::size_t size() const { return whole_ ? buffer_.size() : file_.size().value_or(0); }
  /// Of the line last read, from 1.
  [[nodiscard]] std::size_t line_number() const { return line_; }

  // Each throws an Error that names the file.
  [[noreturn]] void fail(std::string_view cause) const { file_.fail(cause); }
  [[noreturn]] void fail_at(std::size_t line, std::string_view cause) const;
  [[noreturn]] void fail_here(std::string_view cause) const { fail_at(line_, cause); }

 private:
  void start();
  void read_block();

  InputFile file_;
  std::string buffer_;
  std::size_t next_ = 0;  // In the buffer.
  std::size_t line_ = 0;
  bool more_ = true;    // The file may hold more than has been buffered.
  bool whole_ = false;  // The buffer holds all of it.
};

}  // namespace taut::io
