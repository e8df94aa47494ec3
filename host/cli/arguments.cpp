#include "cli/arguments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/parse_number.hpp"
#include "base/text.hpp"
#include "base/words.hpp"

namespace taut::cli {
namespace {

/// Beyond this, doubles skip whole numbers.
constexpr double kLargestCount = 0x1p53;

std::optional<double> number_in(std::string_view text) {
  text = trimmed(text);
  // 1,024 could mean two things.
  return text.find(',') == std::string_view::npos ? parse_ungrouped(text) : std::nullopt;
}

[[noreturn]] void refuse(std::string_view text, std::string_view kind) {
  throw UsageError(fmt::format("{} is not {}", quote(text), kind));
}

}  // namespace

double to_number(std::string_view text) {
  const auto number = number_in(text);
  if (!number) {
    refuse(text, "a number");
  }
  return *number;
}

double to_positive(std::string_view text) {
  const double number = to_number(text);
  if (number <= 0) {
    refuse(text, "above 0");
  }
  return number;
}

std::size_t to_count(std::string_view text, std::size_t least) {
  const double number = number_in(text).value_or(-1);
  if (number < static_cast<double>(least) || number > kLargestCount || number != std::floor(number)) {
    refuse(text, fmt::format("a whole number from {} to 2^53", least));
  }
  return static_cast<std::size_t>(number);
}

std::size_t to_bytes(std::string_view text) {
  std::string digits = lower_case(text);
  digits.resize(digits.size() - (digits.ends_with("ib") ? 2 : digits.ends_with('b') ? 1 : 0));
  const std::size_t prefix =
      digits.empty() ? std::string_view::npos : std::string_view("kmgt").find(digits.back());
  const int power = prefix == std::string_view::npos ? 0 : static_cast<int>(prefix) + 1;
  digits.resize(digits.size() - (power > 0 ? 1 : 0));
  const double bytes = std::ldexp(number_in(digits).value_or(0), 10 * power);
  if (bytes < 1 || bytes > kLargestCount) {
    refuse(text, "a size such as 256M or 2G");
  }
  return static_cast<std::size_t>(bytes);
}

std::size_t to_choice(std::string_view text, const std::vector<std::string_view>& names) {
  const auto found = std::ranges::find(names, text);
  if (found == names.end()) {
    refuse(text, fmt::format("a choice; {}", suggestion(text, names)));
  }
  return found - names.begin();
}

}  // namespace taut::cli
