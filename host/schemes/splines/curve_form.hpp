#pragma once

#include "core/forms/form.hpp"
#include "schemes/slopes/node_grid.hpp"

namespace taut::scheme {

/// A curve whose net holds, for each node, the value and as many derivatives as the basis weighs.
template <class T>
kernels::Form<T> hermite_curve(const GridData& data, const NodeGrid& nodes, kernels::Basis basis);

}  // namespace taut::scheme
