#pragma once

#include <optional>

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

}  // namespace taut::cli
