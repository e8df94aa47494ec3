// Hermite data: a grid's values with their derivatives, given or estimated. It is produced a row at a time,
// so that each row is written to a form while still in the CPU's cache.
#pragma once

#include <array>
#include <functional>

#include "schemes/grid/grid_data.hpp"
#include "schemes/grid/tension.hpp"

namespace taut::scheme {

/// One row of nodes: of[channel][kernels::FieldIndex][column], in the axes' units. A missing node is NaN
/// throughout.
template <class T>
struct NodeRow {
  int index = 0;
  std::array<std::array<const T*, kernels::term_count(2)>, 3> of{};
};

/// Receives a row, and the one before it unless it is the first. It is called from many threads at once.
template <class T>
using RowCallback = std::function<void(const NodeRow<T>& row, const NodeRow<T>* previous)>;

template <class T>
kernels::LocalSlopes<T> local_slopes(const GridData& data) {
  return {
      {data.x.widths(), data.x.closed()}, {data.y.widths(), data.y.closed()}, data.slopes == Slopes::bounded};
}

/// Makes each row's value, dx, dy and dxy. The tensions matter to `spline` slopes alone.
template <class T>
void for_each_node_row(const GridData& data, const Tensions& tensions, const RowCallback<T>& take);

}  // namespace taut::scheme
