// `monotone` slopes, after Carlson and Fritsch, "Monotone piecewise bicubic interpolation".
#pragma once

#include "schemes/grid/grid_data.hpp"

namespace taut::scheme {

/// The same data, with dx, dy and dxy all given. They start as `bounded` ones. Along an axis on which the
/// whole table rises or falls, they are then reduced until every row of every patch's control values makes a
/// monotone cubic. Such a patch lies between two of its edges, so it stays bounded.
GridData with_monotone_slopes(GridData data);

}  // namespace taut::scheme
