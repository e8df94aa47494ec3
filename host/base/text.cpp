#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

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

}  // namespace

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    letter = lower_case(letter);
  }
  return lower;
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

std::string shown(std::string_view text) {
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

std::string bytes_text(double bytes) {
  constexpr std::array kUnits = {"bytes", "kB", "MB", "GB", "TB", "PB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < kUnits.size(); ++unit) {
    bytes /= 1000;
  }
  return fmt::format("{:.3g} {}", bytes, kUnits[unit]);
}

std::string json_string(std::string_view text) {
  std::string json = "\"";
  for (const char letter : text) {
    if (static_cast<unsigned char>(letter) < ' ') {
      json += fmt::format("\\u{:04x}", static_cast<int>(letter));
    } else {
      json.append(letter == '"' || letter == '\\' ? "\\" : "").push_back(letter);
    }
  }
  return json + '"';
}

std::string json_number(double number) {
  if (!std::isfinite(number)) {
    return "null";
  }
  // "-0" would be read as the integer 0.
  return number == 0 && std::signbit(number) ? "-0.0" : fmt::format("{}", number);
}

}  // namespace taut
