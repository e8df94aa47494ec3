// Numbers to and from the byte order that a file format asks for.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

#include "core/assert.hpp"

namespace taut {

template <std::endian Order, class Number>
std::array<char, sizeof(Number)> bytes_in_order(Number number) {
  auto bytes = std::bit_cast<std::array<char, sizeof number>>(number);
  if constexpr (Order != std::endian::native) {
    std::ranges::reverse(bytes);
  }
  return bytes;
}

template <std::endian Order, class Number>
std::string byte_string(Number number) {
  const auto bytes = bytes_in_order<Order>(number);
  return {bytes.begin(), bytes.end()};
}

inline std::uint64_t from_little_endian(std::string_view bytes) {
  TAUT_ASSERT(bytes.size() <= sizeof(std::uint64_t));
  std::uint64_t number = 0;
  for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte) {
    number = number << 8U | static_cast<unsigned char>(*byte);
  }
  return number;
}

}  // namespace taut
