#include "base/words.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>
#include <vector>

#include "base/text.hpp"

namespace taut {
namespace {

/// The bytes of the printable UTF-8 character that starts `text`, or 0 if none does.
std::size_t printable_length(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text.front());
  if (lead < 0x80) {
    return lead >= ' ' && lead != 0x7F ? 1 : 0;
  }
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  const auto continues = [](unsigned char byte) { return std::countl_one(byte) == 1; };
  const bool whole = lead >= 0xC2 && lead <= 0xF4 && length <= text.size() &&
                     std::ranges::all_of(text.substr(1, length - 1), continues);
  const bool control = whole && lead == 0xC2 && static_cast<unsigned char>(text[1]) < 0xA0;
  return whole && !control ? length : 0;
}

/// Levenshtein's distance, ignoring case.
std::size_t distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t k = 1; k < row.size(); ++k) {
      const std::size_t swapped = diagonal + (lower_case(letter) == lower_case(b[k - 1]) ? 0 : 1);
      diagonal = std::exchange(row[k], std::min({swapped, row[k] + 1, row[k - 1] + 1}));
    }
  }
  return row.back();
}

}  // namespace

std::string quote(std::string_view text) {
  constexpr std::size_t kMost = 40;
  std::string out;
  while (!text.empty() && out.size() < kMost) {
    const std::size_t length = printable_length(text);
    if (length > 0) {
      out += text.substr(0, length);
    } else {
      out += fmt::format("\\x{:02x}", static_cast<unsigned char>(text.front()));
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return fmt::format("\"{}{}\"", out, text.empty() ? "" : "...");
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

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
