// `smooth` derivatives: those of the polynomial through the nodes within two steps that exist.
#pragma once

#include <array>

#include "schemes/grid/axis.hpp"

namespace taut::scheme {

/// The offsets of a node's neighbours in the finite-difference stencil.
constexpr std::array<int, 4> kSteps{-2, -1, 1, 2};

/// A weight for each neighbour's difference from the node, which gives derivative `order`, 1 or 2, in the
/// axis's unit. Neighbours that do not exist, or lie past an open end, weigh 0.
std::array<double, 4> smooth_weights(const NodeAxis& axis, int node, int order,
                                     std::array<bool, 4> exists = {true, true, true, true});

/// The derivative from the neighbours' differences, of which those that are NaN are left out. NaN if all are.
double smooth_derivative(const NodeAxis& axis, int node, int order, const std::array<double, 4>& differences);

}  // namespace taut::scheme
