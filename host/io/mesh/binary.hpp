// Numbers in the byte order that a format asks for.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "base/geometry.hpp"
#include "base/output_file.hpp"

namespace taut::io {

template <std::endian order>
class BinaryWriter {
 public:
  explicit BinaryWriter(OutputFile& file) : file_(file) {}

  template <class Number, class... Numbers>
  void put(Numbers... numbers) const {
    file_.write_binary(std::array{bytes_of(static_cast<Number>(numbers))...});
  }
  template <class... Numbers>
  void put_reals(bool doubles, Numbers... numbers) const {
    doubles ? put<double>(numbers...) : put<float>(numbers...);
  }
  void put_vector(bool doubles, Vector vector) const { put_reals(doubles, vector.x, vector.y, vector.z); }

 private:
  template <class Number>
  static auto bytes_of(Number number) {
    auto bytes = std::bit_cast<std::array<char, sizeof number>>(number);
    if constexpr (order != std::endian::native) {
      std::ranges::reverse(bytes);
    }
    return bytes;
  }

  OutputFile& file_;
};

using LittleEndian = BinaryWriter<std::endian::little>;
using BigEndian = BinaryWriter<std::endian::big>;

}  // namespace taut::io
