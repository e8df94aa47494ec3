// What the programs say. Results go to standard output, and everything else to standard error.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace taut::cli {

/// A message on a line of its own, after the program's name.
void tell(std::string_view message);

/// Shows a bar, if standard error is a terminal. The next message replaces it.
void show_progress(double share);
void clear_progress();

/// Throws if standard output could not take all that it was given.
void flush_output();

/// "67.1 M".
std::string amount_text(double amount);

/// Keys with their values, which are already JSON.
using JsonMembers = std::vector<std::pair<std::string_view, std::string>>;

/// On one line.
std::string json_object(const JsonMembers& members);
/// With a line for each item.
std::string json_list(const std::vector<std::string>& items);

}  // namespace taut::cli
