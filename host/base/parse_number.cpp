#include "base/parse_number.hpp"

#include <fast_float/fast_float.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>

#include "base/text.hpp"

namespace taut {
namespace {

using Spellings = std::initializer_list<std::string_view>;

bool take_any(std::string_view& text, Spellings spellings) {
  const auto* found = std::ranges::find_if(spellings, [text](auto one) { return text.starts_with(one); });
  text.remove_prefix(found == spellings.end() ? 0 : found->size());
  return found != spellings.end();
}

/// Ignores the case of `text`. The spellings must be in lower case.
bool is_any(std::string_view text, Spellings spellings) {
  const auto same_letter = [](char lower, char any) { return lower == lower_case(any); };
  return std::ranges::any_of(spellings, [&](auto one) { return std::ranges::equal(one, text, same_letter); });
}

std::size_t move_digits(std::string_view& from, std::string& to) {
  const auto count = static_cast<std::size_t>(std::ranges::find_if_not(from, is_digit) - from.begin());
  to += from.substr(0, count);
  from.remove_prefix(count);
  return count;
}

std::optional<double> parse_plain(std::string_view text, DecimalMark mark) {
  double number = 0;
  return take_number(text, mark, number) && text.empty() ? std::optional(number) : std::nullopt;
}

}  // namespace

bool take_number(std::string_view& text, DecimalMark mark, double& number) {
  const fast_float::parse_options options(fast_float::chars_format::general, static_cast<char>(mark));
  const auto [end, error] = fast_float::from_chars_advanced(text.begin(), text.end(), number, options);
  if (error != std::errc() || !std::isfinite(number)) {
    return false;
  }
  text = {end, text.end()};
  return true;
}

std::optional<double> parse_number(std::string_view text, DecimalMark mark) {
  if (const auto number = parse_plain(text, mark)) {
    return number;
  }
  std::string plain = take_any(text, {"-", "\u2212", "\u2013"}) ? "-" : "";
  if (plain.empty() && take_any(text, {"+"}) && text.starts_with('-')) {
    return std::nullopt;
  }
  const bool leading_zero = text.starts_with('0');
  const std::size_t first_group = move_digits(text, plain);
  if (first_group >= 1 && first_group <= 3 && !leading_zero) {
    const std::string_view other_mark = mark == DecimalMark::point ? "," : ".";
    while (take_any(text, {other_mark, " ", "'", "\u2019", "\u00A0", "\xA0", "\u202F", "\u2009"})) {
      if (move_digits(text, plain) != 3) {
        return std::nullopt;
      }
    }
  }
  plain += lower_case(text);
  std::ranges::replace(plain, 'd', 'e');
  return parse_plain(plain, mark);
}

std::optional<double> parse_ungrouped(std::string_view text) {
  const bool comma = text.find(',') != std::string_view::npos;
  const bool grouped = comma && text.find('.') != std::string_view::npos;
  return grouped ? std::nullopt : parse_number(text, comma ? DecimalMark::comma : DecimalMark::point);
}

bool means_missing(std::string_view text) {
  return is_any(text, {"nan", "-nan", "+nan", "na", "n/a", "#n/a", "<na>", "null", "none", "nodata",
                       "missing", "-nan(ind)"});
}

std::optional<double> parse_infinity(std::string_view text) {
  const double sign = text.starts_with('-') ? -1 : 1;
  take_any(text, {"-", "+"});
  return is_any(text, {"inf", "infinity"}) ? std::optional(sign * HUGE_VAL) : std::nullopt;
}

}  // namespace taut
