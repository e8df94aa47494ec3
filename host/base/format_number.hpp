// Numbers as text.
#pragma once

#include <cstddef>
#include <string>

#include "taut/array.hpp"

namespace taut {

/// The most characters that a formatted number has.
constexpr std::size_t kLongestNumber = 24;
/// The bytes that must be writable at `to`: `format_number` may store past the end that it returns.
constexpr std::size_t kNumberBufferSize = 48;

/// Writes the fewest digits that read back exactly in that precision, as fmt's "{}" does, or "NaN", and
/// returns their end. It is fast enough for outputs of millions of numbers.
char* format_number(char* to, double number, Precision precision = Precision::f64);

std::string format_number(double number);

/// A label for an axis: ten digits, which hide the rounding of a multiple of 0.1.
std::string format_tick(double number);
/// "67.1 M".
std::string format_si(double number);
/// "1.5 GB".
std::string format_bytes(double bytes);

}  // namespace taut
