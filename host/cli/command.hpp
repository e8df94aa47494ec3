// What a command is. Commands describe their options as plain data, so that one file alone compiles CLI11.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace taut::cli {

/// A bad command line: exit status 2. Any other exception gives 1.
class UsageError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

struct Option {
  enum class Count : std::uint8_t { optional, required, repeated };

  std::string names;     ///< "-o,--output", or "INPUT" for a positional argument.
  std::string argument;  ///< Its name in the help. Empty for a flag.
  std::string help;
  /// Called for each use. Whatever it throws is reported as a bad command line.
  std::function<void(const std::string& text)> take;
  Count count = Count::optional;
};

/// Options under one heading of the help.
struct OptionGroup {
  std::string title;
  std::vector<Option> options;
};

struct Command {
  std::string name;
  std::string summary;
  std::vector<OptionGroup> groups;
  std::string footer;        ///< Examples, and whatever else ends the help.
  std::function<int()> run;  ///< Returns the exit status.
};

/// Parses the arguments, runs `program` or the one of `commands` that they name, and reports any failure on
/// standard error. Returns the exit status.
int run_program(const Command& program, std::span<const Command> commands, int argc, const char* const* argv);

}  // namespace taut::cli
