// One file for each. A command owns the state that its options fill.
#pragma once

#include <span>

#include "cli/command.hpp"

namespace taut::cli {

Command sample_command();
Command sweep_command();
Command info_command();
Command export_command();
Command schemes_command();
Command bench_command();
Command devices_command();
/// It takes the arguments after its name as they are.
Command view_command(std::span<char* const> arguments);

}  // namespace taut::cli
