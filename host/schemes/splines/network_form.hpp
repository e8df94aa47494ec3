// The form of a network of curves, blended as in Pobegailo, "Interpolating Bézier spline surfaces with local
// control", equation (15).
#pragma once

#include "base/parallel.hpp"
#include "schemes/slopes/node_grid.hpp"
#include "schemes/splines/blending.hpp"

namespace taut::scheme {

/// The edges that start on one row of nodes and run along one axis.
template <class T>
struct EdgesFromRow {
  kernels::EdgesView<T> view;
  int row;
  int count;

  // Each edge's coefficients follow those of the edge before.
  [[nodiscard]] T* numerators(int channel) const {
    return view.along_x ? view.numerator(channel, row, 0) : view.numerator(channel, 0, row);
  }
  [[nodiscard]] T* denominators() const {
    return view.along_x ? view.denominator(row, 0) : view.denominator(0, row);
  }
};

/// Fills a layer whose bases blend: `node(channel, row, column)` gives each node, and `write(edges)` fills
/// each EdgesFromRow. Both are called from many threads at once.
template <class T, class Node, class Write>
void fill_network(kernels::Layer<T>& layer, Node node, Write write) {
  const int nx = layer.x().entries();
  const int ny = layer.y().entries();
  parallel_for(ny, [&](int j) {
    for (int c = 0; c < layer.channels(); ++c) {
      for (int i = 0; i < nx; ++i) {
        layer.row(c, j)[i] = static_cast<T>(node(c, j, i));
      }
    }
    write(EdgesFromRow<T>{layer.edges_x(), j, nx - 1});
    if (j + 1 < ny) {
      write(EdgesFromRow<T>{layer.edges_y(), j, nx});
    }
  });
}

/// A network through a grid's nodes.
template <class T, class Write>
kernels::Form<T> network_through(const GridData& data, const NodeGrid& nodes, int continuity,
                                 kernels::EdgeShape shape, Write write) {
  kernels::Form<T> form = data.allocate_form<T>(blending_basis(data.x.spans(), continuity),
                                                blending_basis(data.y.spans(), continuity));
  form.base.add_edges(shape, shape);
  fill_network(
      form.base, [&](int c, int j, int i) { return nodes(kernels::kValue, c, j, i); }, write);
  return form;
}

}  // namespace taut::scheme
