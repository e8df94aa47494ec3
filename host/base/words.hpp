// Phrases that error messages share.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

namespace taut {

/// "[4][5]", or "a single number".
std::string shape_text(std::span<const std::size_t> shape);

/// `did you mean "tension"?` if one of `known` is near `word`, and `use one of a, b, c` otherwise.
std::string suggestion(std::string_view word, std::span<const std::string_view> known);

}  // namespace taut
