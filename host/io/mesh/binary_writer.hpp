// Numbers in the byte order that a format asks for.
#pragma once

#include <array>
#include <bit>

#include "base/byte_order.hpp"
#include "base/geometry.hpp"
#include "base/output_file.hpp"

namespace taut::io {

template <std::endian Order>
class BinaryWriter {
 public:
  explicit BinaryWriter(OutputFile& file) : file_(file) {}

  template <class Number, class... Numbers>
  void put(Numbers... numbers) const {
    file_.write_binary(std::array{bytes_in_order<Order>(static_cast<Number>(numbers))...});
  }
  template <class... Numbers>
  void put_reals(bool doubles, Numbers... numbers) const {
    if (doubles) {
      put<double>(numbers...);
    } else {
      put<float>(numbers...);
    }
  }
  void put_vector(bool doubles, Vec3 vector) const { put_reals(doubles, vector.x, vector.y, vector.z); }

 private:
  OutputFile& file_;
};

using LittleEndian = BinaryWriter<std::endian::little>;
using BigEndian = BinaryWriter<std::endian::big>;

}  // namespace taut::io
