#pragma once

#include <span>
#include <vector>

#include "core/forms/form.hpp"

namespace taut::scheme {

/// The distinct knots in the domain of a B-spline.
std::vector<double> breaks_of(std::span<const double> knots, int degree);

/// The B-splines of this degree, with a span between each two breaks. The knots never fall, and may be
/// repeated or unclamped.
kernels::Basis bspline_basis(std::span<const double> knots, int degree);

}  // namespace taut::scheme
