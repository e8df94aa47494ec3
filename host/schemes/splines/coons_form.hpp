// Coons patches over a network of rational cubics, with a tension on every edge: Casciola and Romani,
// "Rational Interpolants with Tension Parameters", §3.1 and §3.2.
#pragma once

#include <functional>
#include <vector>

#include "core/forms/form.hpp"
#include "scene/keys.hpp"
#include "schemes/grid/axis.hpp"
#include "schemes/model.hpp"

namespace taut::scheme {

/// Makes the blending functions along x (`index` 0) or y (1).
using BlendingFunctions = std::function<kernels::Basis(const NodeAxis& axis, int index)>;

/// The keys that `build_coons` reads.
std::vector<Parameter> coons_keys();

Model build_coons(const Keys& keys, const BlendingFunctions& basis);

}  // namespace taut::scheme
