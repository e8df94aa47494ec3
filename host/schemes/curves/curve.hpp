// What the schemes of curves share.
#pragma once

#include <initializer_list>
#include <vector>

#include "schemes/slopes/node_grid.hpp"
#include "taut/schemes.hpp"

namespace taut::scheme {

/// The keys of a curve's GridData, followed by the scheme's own.
std::vector<Parameter> curve_keys(std::initializer_list<Parameter> own);

/// A curve whose net holds, for each node, the value and as many derivatives as the basis weighs.
template <class T>
kernels::Form<T> hermite_curve(const GridData& data, const NodeGrid& nodes, kernels::Basis basis);

}  // namespace taut::scheme
