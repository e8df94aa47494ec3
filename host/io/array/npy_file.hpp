// NumPy's array file: a magic string, a Python dictionary that describes the array, and its bytes.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

#include "taut/array.hpp"

namespace taut::io {

/// A .npy whose header has been read, be it a file or an entry of an archive.
class NpyFile {
 public:
  /// Gives fewer than `count` bytes only at the end.
  using ByteSource = std::function<std::size_t(void* into, std::size_t count)>;

  /// `name` starts each error, and `size` is the most that the source can give.
  NpyFile(std::string name, std::size_t size, ByteSource source);

  [[nodiscard]] const Array::Shape& shape() const { return shape_; }
  [[nodiscard]] bool holds_real_numbers() const;

  /// Floats where they hold the file's type exactly, and doubles otherwise.
  Array read(std::optional<double> nodata);

 private:
  using ReadMethod = Array (NpyFile::*)(std::optional<double>);

  std::string take(std::size_t count);
  [[nodiscard]] std::string_view entry(std::string_view dictionary, std::string_view key) const;
  void parse_shape(std::string_view text);
  [[nodiscard]] std::size_t checked_count(std::size_t item_size) const;
  /// Null if the type is not a real one.
  [[nodiscard]] ReadMethod reader() const;
  template <class Stored, class Number>
  Array read_as(std::optional<double> nodata);
  [[noreturn]] void fail(std::string_view cause) const;

  std::string name_;
  std::size_t left_;
  ByteSource source_;
  std::string type_;  // Such as "<f4", or empty for records.
  bool fortran_order_ = false;
  Array::Shape shape_;
};

}  // namespace taut::io
