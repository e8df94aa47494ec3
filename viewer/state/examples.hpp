// The scenes that are built into the program.
#pragma once

#include <cstddef>
#include <vector>

#include "state/files.hpp"

namespace taut::viewer {

/// A made-up island of mesas on a square grid: flats beside cliffs, which is where schemes differ most.
Scene mesas(std::size_t nodes);

/// What opens when there is no file, and then each scene of examples/.
const std::vector<Source>& examples();

}  // namespace taut::viewer
