// Numbers from text, in the many notations that people and programs write.
#pragma once

#include <optional>
#include <string_view>

namespace taut {

enum class DecimalMark : char { point = '.', comma = ',' };

/// The fast path: removes a plain finite number from the front of `text`, if one is there.
bool take_number(std::string_view& text, DecimalMark mark, double& number);

/// All of `text` as a finite number. It may have a plus sign, a typeset minus, a Fortran exponent, and
/// thousands set apart by spaces, apostrophes or the mark that is not the decimal one.
std::optional<double> parse_number(std::string_view text, DecimalMark mark);

/// The same, for formats that never group thousands, where a comma can only be a decimal mark.
std::optional<double> parse_ungrouped(std::string_view text);

/// Whether the text is NaN, NA, null or the like.
bool means_missing(std::string_view text);

/// Infinity, with its sign, if that is what the text spells.
std::optional<double> parse_infinity(std::string_view text);

}  // namespace taut
