// fmt finds the shortest digits quickly, and then takes twice as long again to lay them out. Here every copy
// has a fixed length, and so is a few moves.
#include "base/format_number.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <span>
#include <string>
#include <string_view>

namespace taut {
namespace {

constexpr auto kDigitPairs = [] {
  std::array<std::array<char, 2>, 100> pairs{};
  for (int k = 0; k < 100; ++k) {
    pairs[k] = {static_cast<char>('0' + k / 10), static_cast<char>('0' + k % 10)};
  }
  return pairs;
}();

/// Writes exactly `Count` digits, by halves, so that the divisions do not wait for one another.
template <int Count>
void put_digits(char* to, std::uint32_t number) {
  if constexpr (Count == 2) {
    std::memcpy(to, &kDigitPairs[number], 2);
  } else {
    constexpr std::uint32_t kHalf = Count == 8 ? 10'000 : 100;
    put_digits<Count / 2>(to, number / kHalf);
    put_digits<Count / 2>(to + Count / 2, number % kHalf);
  }
}

template <class Number>
char* format_finite(char* to, Number number) {
  const auto decimal = fmt::detail::dragonbox::to_decimal(std::abs(number));
  const std::uint64_t significand = decimal.significand;
  const int count = fmt::detail::count_digits(significand);
  const int whole = count + decimal.exponent;  // The digits before the point.
  if (whole < -3 || whole > 16) {
    return fmt::format_to(to, "{}", number);
  }

  // The digits end at the middle, with zeros on both sides.
  constexpr std::uint64_t kE8 = 100'000'000;
  std::array<char, 2 * kLongestNumber> padded;
  padded.fill('0');
  char* const end = &padded[kLongestNumber];
  put_digits<8>(end - 8, significand % kE8);
  put_digits<8>(end - 16, significand / kE8 % kE8);
  end[-17] = static_cast<char>('0' + significand / (kE8 * kE8));

  *to = '-';
  to += std::signbit(number) ? 1 : 0;
  const char* const point = end + decimal.exponent;
  const int before = std::max(whole, 1);
  std::memcpy(to, point - before, 16);
  to += before;
  if (decimal.exponent >= 0) {
    return to;
  }
  *to++ = '.';
  std::memcpy(to, point, kLongestNumber);
  return to - decimal.exponent;
}

/// Three digits, and the suffix for their power of 1000.
std::string format_in_thousands(double number, std::span<const std::string_view> suffixes) {
  std::size_t power = 0;
  for (; number >= 999.5 && power + 1 < suffixes.size(); ++power) {
    number /= 1000;
  }
  return fmt::format("{:.3g}{}", number, suffixes[power]);
}

}  // namespace

char* format_number(char* to, double number, Precision precision) {
  const bool single = precision == Precision::f32;
  if (!std::isfinite(single ? static_cast<float>(number) : number)) {
    const std::string_view word = std::isnan(number) ? "NaN" : number > 0 ? "inf" : "-inf";
    return to + word.copy(to, word.size());
  }
  return single ? format_finite(to, static_cast<float>(number)) : format_finite(to, number);
}

std::string format_number(double number) {
  std::array<char, kNumberBufferSize> text;
  return {text.data(), format_number(text.data(), number)};
}

std::string format_tick(double number) { return fmt::format("{:.10g}", number); }

std::string format_si(double number) {
  constexpr std::string_view kPrefixes[] = {"", " k", " M", " G", " T"};
  return format_in_thousands(number, kPrefixes);
}

std::string format_bytes(double bytes) {
  constexpr std::string_view kUnits[] = {" bytes", " kB", " MB", " GB", " TB", " PB"};
  return format_in_thousands(bytes, kUnits);
}

}  // namespace taut
