// Measures how derivatives jump across patch borders, with no help from `continuity()` or from what a scheme
// promises: the exported NURBS is differentiated from each side, by de Boor's algorithm on Taylor series in
// long double.
#pragma once

#include <array>

#include "taut/scene.hpp"

namespace taut::test {

constexpr int kHighestOrder = 7;

/// A relative jump below the first is rounding, and one above the second is real.
constexpr double kRoundingJump = 1e-7;
constexpr double kRealJump = 1e-4;

/// For each order from 0, the largest jump of the derivative across a border, closed seams included. It is
/// relative to the largest such derivative on any border, or to 1 if that is more.
std::array<double, kHighestOrder + 1> derivative_jumps(const Scene& scene);

/// The highest order up to which the jumps are only rounding.
int measured_continuity(const Scene& scene);

}  // namespace taut::test
