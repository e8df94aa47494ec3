// Small operations on text, none of which depends on the locale.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace taut {

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

constexpr char lower_case(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter + 'a' - 'A') : letter;
}
std::string lower_case(std::string_view text);
std::string upper_case(std::string_view text);

/// In lower case, with its dot.
std::string extension_of(const std::filesystem::path& path);

/// Without the spaces at either end, no-break ones included.
std::string_view trimmed(std::string_view text);

/// Removes the first run of characters that are not blank from `text`, and gives it. Empty if there is none.
std::string_view take_word(std::string_view& text);

/// The parts between any of the separators, empty ones included.
std::vector<std::string_view> split(std::string_view text, std::string_view separators);

}  // namespace taut
