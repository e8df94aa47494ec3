// The values of options. Each function throws a UsageError that shows the text, if it is not of that kind.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cli/command.hpp"

namespace taut::cli {

double to_number(std::string_view text);
double to_positive(std::string_view text);
/// A whole number, `least` or more.
std::size_t to_count(std::string_view text, std::size_t least = 1);
/// "256M", "1.5GB" or "64KiB", in powers of 1024.
std::size_t to_bytes(std::string_view text);
/// Which of the names it is.
std::size_t to_choice(std::string_view text, const std::vector<std::string_view>& names);

/// An option that sets `given`.
inline Option flag(std::string names, std::string help, bool& given) {
  return {std::move(names), "", std::move(help), [&given](const std::string& /*text*/) { given = true; }};
}

}  // namespace taut::cli
