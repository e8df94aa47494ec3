// Values as JSON text.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace taut {

/// In quotes, with escapes.
std::string json_string(std::string_view text);
/// With the fewest digits that read back exactly, or null if the number is not finite.
std::string json_number(double number);

/// Keys with their values, which are already JSON.
using JsonMembers = std::vector<std::pair<std::string_view, std::string>>;

/// On one line.
std::string json_object(const JsonMembers& members);
/// With a line for each item.
std::string json_list(const std::vector<std::string>& items);

}  // namespace taut
