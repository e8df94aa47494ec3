#include "base/json_text.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <string_view>
#include <vector>

#include "base/format_number.hpp"

namespace taut {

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
  return number == 0 && std::signbit(number) ? "-0.0" : format_number(number);
}

std::string json_object(const JsonMembers& members) {
  std::string json;
  for (const auto& [key, value] : members) {
    json += fmt::format("{}\"{}\": {}", json.empty() ? "" : ", ", key, value);
  }
  return "{" + json + "}";
}

std::string json_list(const std::vector<std::string>& items) {
  return items.empty() ? "[]" : fmt::format("[\n  {}\n]", fmt::join(items, ",\n  "));
}

}  // namespace taut
