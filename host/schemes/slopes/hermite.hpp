// The rational cubic with tension of Casciola and Romani, "Rational Interpolants with Tension Parameters",
// §2.
#pragma once

#include <span>
#include <vector>

#include "core/forms/form.hpp"
#include "schemes/grid/axis.hpp"
#include "schemes/slopes/slopes.hpp"

namespace taut::scheme {

/// The four functions of equation (3), with a tension for each span. They weight a value and a slope at each
/// node.
kernels::Basis hermite_basis(const NodeAxis& axis, std::span<const double> tensions);

/// Writes a row of nodes into a net whose bases are Hermite, or blending, or (for a curve's y) constant.
template <class T>
void write_nodes(const NodeRow<T>& row, int channels, kernels::Layer<T>& layer);

}  // namespace taut::scheme
