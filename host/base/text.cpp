#include "base/text.hpp"

#include <algorithm>
#include <array>
#include <vector>

namespace taut {

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    letter = lower_case(letter);
  }
  return lower;
}

std::string upper_case(std::string_view text) {
  std::string upper(text);
  for (char& letter : upper) {
    letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter + 'A' - 'a') : letter;
  }
  return upper;
}

std::string extension_of(const std::filesystem::path& path) { return lower_case(path.extension().string()); }

std::string_view trimmed(std::string_view text) {
  const auto is_plain = [](unsigned char byte) { return byte > ' ' && byte < 0x80; };
  // After the ASCII ones: no-break in UTF-8 and in legacy code pages, zero-width, and a stray byte-order
  // mark.
  constexpr std::array<std::string_view, 7> kSpaces = {" ",    "\t",     "\x1A",  "\u00A0",
                                                       "\xA0", "\u200B", "\uFEFF"};
  for (std::size_t before = 0; before != text.size() && !text.empty();) {
    if (is_plain(text.front()) && is_plain(text.back())) {
      break;
    }
    before = text.size();
    for (const std::string_view space : kSpaces) {
      text.remove_prefix(text.starts_with(space) ? space.size() : 0);
      // That byte also ends letters of UTF-8, such as à.
      const bool in_letter = space == "\xA0" && text.size() > 1 && text.end()[-2] != space.front() &&
                             static_cast<unsigned char>(text.end()[-2]) >= 0x80;
      text.remove_suffix(text.ends_with(space) && !in_letter ? space.size() : 0);
    }
  }
  return text;
}

std::string_view take_word(std::string_view& text) {
  const auto* const begin = std::ranges::find_if_not(text, is_blank);
  const auto* const end = std::find_if(begin, text.end(), is_blank);
  text = {end, text.end()};
  return {begin, end};
}

std::vector<std::string_view> split(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; end != std::string_view::npos; text.remove_prefix(end + 1)) {
    end = text.find_first_of(separators);
    parts.push_back(text.substr(0, end));
  }
  return parts;
}

}  // namespace taut
