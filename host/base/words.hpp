// Phrases that error messages share.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace taut {

/// A file's text, safe to show in a message: in quotes, truncated, and with escapes for control characters
/// and for bytes that are not UTF-8.
std::string quote(std::string_view text);

/// "1 row", or "2 rows".
std::string counted(std::size_t count, std::string_view noun);

/// "[4][5]", or "a single number".
std::string shape_text(std::span<const std::size_t> shape);

/// `did you mean "tension"?` if one of `known` is near `word`, and `use one of a, b, c` otherwise.
std::string suggestion(std::string_view word, std::span<const std::string_view> known);

}  // namespace taut
