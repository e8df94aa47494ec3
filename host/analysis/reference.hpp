// The held-out data that a sweep's errors are taken from.
#pragma once

#include "taut/surface.hpp"

namespace taut::analysis {

struct HeldOutGrid {
  Grid grid;
  Array values;  ///< [rows][columns][dimension]
};

/// Places the nodes of `scene` on the surface, with a note wherever it assumes or leaves out something.
HeldOutGrid place_reference(const Scene& scene, const Surface& surface, const Run& run);

}  // namespace taut::analysis
