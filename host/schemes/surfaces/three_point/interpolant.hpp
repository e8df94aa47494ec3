// The rational interpolant of Zhang, Duan and Twizell, which the scheme and its convexity searches share.
#pragma once

#include <array>
#include <vector>

#include "schemes/grid/grid_data.hpp"

namespace taut::scheme {

/// α for each span along x, and β for each along y, in ascending order.
using StripParameters = std::array<std::vector<double>, 2>;

/// Equation (1) on one span: the cubics that weigh its three nodes, and then their denominator. Each is
/// linear in the parameter.
std::array<std::array<double, 4>, 4> three_point_functions(const NodeAxis& axis, int span, double parameter);

/// The value at a node, which may lie one past the last of each axis. The paper leaves each last span out. On
/// an open axis its third node is extrapolated, along the parabola through the last three.
double extrapolated_value(const GridData& data, int channel, int row, int column);

}  // namespace taut::scheme
