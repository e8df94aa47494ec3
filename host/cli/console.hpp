// What the programs say. Results go to standard output, and everything else to standard error.
#pragma once

#include <string_view>

namespace taut::cli {

/// A message on a line of its own, after the program's name.
void tell(std::string_view message);

/// Shows a bar, if standard error is a terminal. The next message replaces it.
void show_progress(double share);
void clear_progress();

/// Throws if standard output could not take all that it was given.
void flush_output();

}  // namespace taut::cli
