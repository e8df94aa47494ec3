#include "io/token_file.hpp"

#include <fmt/format.h>

#include <cmath>

#include "base/parse_number.hpp"
#include "base/text.hpp"
#include "base/words.hpp"

namespace taut::io {

bool TokenFile::at_line_end() const {
  std::string_view rest = line_rest_;
  const std::string_view word = take_word(rest);
  return word.empty() || (word.starts_with('#') && !means_missing(word));
}

std::string_view TokenFile::peek() {
  while (at_line_end()) {
    const auto line = next_line();
    line_rest_ = trimmed(line.value_or(""));
    if (!line) {
      break;
    }
  }
  std::string_view rest = line_rest_;
  return take_word(rest);
}

std::string_view TokenFile::take() {
  peek();
  return take_word(line_rest_);
}

bool TokenFile::take_plain(double& number) {
  std::string_view rest = line_rest_;
  while (!rest.empty() && is_blank(rest.front())) {
    rest.remove_prefix(1);
  }
  if (!take_number(rest, DecimalMark::point, number) || (!rest.empty() && !is_blank(rest.front()))) {
    return false;
  }
  line_rest_ = rest;
  return true;
}

double TokenFile::number(std::string_view what) {
  const std::string_view word = take();
  if (word.empty()) {
    fail(fmt::format("it ends where {} should be", what));
  }
  const auto parsed = parse_ungrouped(word);
  if (!parsed) {
    fail_here(fmt::format("{} is not a number, as {} must be", quote(word), what));
  }
  return *parsed;
}

std::size_t TokenFile::count(std::string_view what, std::size_t most) {
  const double value = number(what);
  if (value < 1 || value > static_cast<double>(most) || value != std::floor(value)) {
    fail_here(fmt::format("{} must be a whole number from 1 to {}, not {}", what, most, value));
  }
  return static_cast<std::size_t>(value);
}

}  // namespace taut::io
