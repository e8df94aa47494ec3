// The Coons patch between four curves, as one exact NURBS surface.
#pragma once

#include <span>

#include "taut/scene.hpp"

namespace taut::exact {

struct Fill {
  Scene surface;   ///< A `nurbs` scene on [0, 1] × [0, 1].
  double gap = 0;  ///< The widest gap between two curves' ends, or 0 if that is only rounding.
};

/// From `nurbs` scenes of curves, in any order and direction, on which the result does not depend. Throws an
/// Error that says why, if they close no loop or their patch is beyond the limits of `nurbs`.
Fill fill_loop(std::span<const Scene, 4> curves);

}  // namespace taut::exact
