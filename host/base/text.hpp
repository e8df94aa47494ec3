// Small operations on text, none of which depends on the locale.
#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace taut {

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }

constexpr char lower_case(char letter) {
  return letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter + 'a' - 'A') : letter;
}
std::string lower_case(std::string_view text);

/// In lower case, with its dot.
std::string extension_of(const std::filesystem::path& path);

/// Without the spaces at either end, no-break ones included.
std::string_view trimmed(std::string_view text);

/// Removes the first run of characters that are not blank from `text`, and gives it. Empty if there is none.
std::string_view take_word(std::string_view& text);

/// A file's text as a message may show it: in quotes, cut short, and with control characters and bytes that
/// are not UTF-8 spelled out.
std::string shown(std::string_view text);

/// "1 row", or "2 rows".
std::string counted(std::size_t count, std::string_view noun);

/// "1.5 GB".
std::string bytes_text(double bytes);

std::string json_string(std::string_view text);
/// With the fewest digits that read back exactly, or null if it is not finite.
std::string json_number(double number);

}  // namespace taut
