#include "base/words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>
#include <numeric>
#include <utility>
#include <vector>

namespace taut {
namespace {

/// Levenshtein's distance, blind to case.
std::size_t distance(std::string_view a, std::string_view b) {
  const auto lower = [](char letter) { return std::tolower(static_cast<unsigned char>(letter)); };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t k = 1; k < row.size(); ++k) {
      const std::size_t swapped = diagonal + (lower(letter) == lower(b[k - 1]) ? 0 : 1);
      diagonal = std::exchange(row[k], std::min({swapped, row[k] + 1, row[k - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string shape_text(std::span<const std::size_t> shape) {
  return shape.empty() ? "a single number" : fmt::format("[{}]", fmt::join(shape, "]["));
}

std::string suggestion(std::string_view word, std::span<const std::string_view> known) {
  const auto from_word = [word](std::string_view other) { return distance(word, other); };
  const auto nearest = std::ranges::min_element(known, {}, from_word);
  if (nearest != known.end() && from_word(*nearest) <= (word.size() + 2) / 3) {
    return fmt::format("did you mean \"{}\"?", *nearest);
  }
  return fmt::format("use one of {}", fmt::join(known, ", "));
}

}  // namespace taut
