// Numbers as text, for outputs that hold millions of them.
#pragma once

#include <cstddef>

#include "taut/array.hpp"

namespace taut {

/// The longest spelling.
constexpr std::size_t kLongestNumber = 24;
/// What `spell` may write on, which is more than it keeps.
constexpr std::size_t kSpellingRoom = 48;

/// Writes the fewest digits that read back exactly in that precision, as fmt's "{}" does, or "NaN". Returns
/// their end.
char* spell(char* to, double number, Precision precision = Precision::f64);

}  // namespace taut
