// Numbers as people and their programs spell them.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string_view>

namespace taut {

constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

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

/// Of up to 8 bytes.
std::uint64_t little_endian(std::string_view bytes);

/// A number that stands for a missing value.
class NoData {
 public:
  explicit NoData(std::optional<double> marker);

  /// The value, or NaN if it is the marker.
  [[nodiscard]] double operator()(double value) const {
    return value >= low_ && value <= high_ ? kMissing : value;
  }

 private:
  double low_;
  double high_;
};

}  // namespace taut
