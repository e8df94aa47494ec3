// The scenes that are built into the program.
#pragma once

#include <cstddef>
#include <vector>

#include "document/scene_source.hpp"

namespace taut::viewer {

/// A made-up volcano on a square grid.
Scene caldera(std::size_t nodes);

/// The default scene, followed by each scene of examples/.
const std::vector<SceneSource>& examples();

}  // namespace taut::viewer
