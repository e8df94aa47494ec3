// One patch of any form, as a rational Bézier patch.
#pragma once

#include <array>
#include <vector>

#include "core/forms/form.hpp"
#include "schemes/splines/polynomial.hpp"

namespace taut::exact {

using scheme::Polynomial;

/// Numbers that differ by this share of the surface's size are taken to differ by rounding alone. It leaves
/// room for several such steps within the promised 1e-10.
constexpr double kRounding = 2e-12;

/// The numerator of each coordinate, and then their denominator.
using BezierPatch = std::vector<Polynomial>;

/// The form's own coordinates, over the least denominator that its curves and bases have in common.
BezierPatch patch_of(const kernels::Form<double>& form, int column, int row);

/// Gives all the polynomials one degree along each axis: the least that is exact, from 1 up. The coordinates
/// must have a size of about 1.
void lower_degrees(BezierPatch& patch);

}  // namespace taut::exact
