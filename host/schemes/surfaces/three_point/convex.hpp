// Choosing the parameters of `three-point`, each from 0.001 to 1000, by the sign of the Gaussian curvature K.
#pragma once

#include "schemes/surfaces/three_point/interpolant.hpp"

namespace taut::scheme {

/// The parameters that give K ≥ 0 on as much of the domain as a search can find.
StripParameters most_convex(const GridData& data);

/// The parameters nearest 1, in the sum of their logarithms' squares, that give K > 0 at each of [n][2]
/// points. Throws an Error that names a point at which that cannot be done.
StripParameters convex_at(const GridData& data, const Array& points);

}  // namespace taut::scheme
