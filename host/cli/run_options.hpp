#pragma once

#include <optional>
#include <string_view>

#include "cli/command.hpp"
#include "taut/sampling.hpp"

namespace taut::cli {

/// How a command runs.
struct RunOptions {
  RunOptions();

  /// --device, --precision, --threads, --memory and --quiet.
  OptionGroup group();

  Run run;  ///< Its notes go to standard error, unless the command is to be quiet.
  std::optional<Precision> precision;
  bool quiet = false;
};

std::string_view name_of(Precision precision);

}  // namespace taut::cli
