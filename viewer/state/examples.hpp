// The scenes that are built into the program.
#pragma once

#include <cstddef>
#include <vector>

#include "state/files.hpp"

namespace taut::viewer {

/// A made-up volcano on a square grid.
Scene caldera(std::size_t nodes);

/// What opens when there is no file, and then each scene of examples/.
const std::vector<Source>& examples();

}  // namespace taut::viewer
