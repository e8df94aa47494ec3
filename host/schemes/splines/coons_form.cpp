#include "schemes/splines/coons_form.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "base/parallel.hpp"
#include "schemes/parameters.hpp"
#include "schemes/slopes/hermite.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

/// A row of edges, each from a node of `from` to the node `shift` further along in `to`.
template <class T>
struct EdgeRow {
  const NodeRow<T>& from;
  const NodeRow<T>& to;
  int shift;
  int count;
  const T* widths;  ///< One for each edge along x, or one for all along y.

  [[nodiscard]] T width(int i) const { return widths[shift * i]; }
};

/// Replaces each "auto" by the tension that suits every channel.
template <class T>
void choose_tensions(const EdgeRow<T>& edges, int channels, std::vector<double>& tensions) {
  const int slope = edges.shift == 1 ? kDx : kDy;
  for (int i = 0; i < edges.count; ++i) {
    const bool automatic = std::isnan(tensions[i]);
    for (int c = 0; automatic && c < channels; ++c) {
      const auto end = [&](const NodeRow<T>& row, int node) {
        return std::pair<double, double>(row.of[c][kValue][node], edges.width(i) * row.of[c][slope][node]);
      };
      tensions[i] =
          std::fmax(tensions[i], auto_tension<T>(end(edges.from, i), end(edges.to, i + edges.shift)));
    }
  }
}

/// Writes the denominators of the edges that start on row j.
template <class T>
void write_denominators(const std::vector<double>& tensions, int j, const EdgesView<T>& view) {
  std::ranges::transform(tensions,
                         view.along_x ? view.denominator(view.stride * j, 0) : view.denominator(0, j),
                         [](double w) { return static_cast<T>(3 * w - 3); });
}

/// Equation (2), as the offset t u (P₀ u + P₁ t) / (1 + (3w - 3) t u) from the chord.
template <class T>
void write_edges(const EdgeRow<T>& edges, int channels, std::vector<double> tensions,
                 const EdgesView<T>& view) {
  choose_tensions(edges, channels, tensions);
  const bool along_x = view.along_x;
  const int j = edges.from.index;
  write_denominators(tensions, j, view);
  for (int c = 0; c < channels; ++c) {
    // The curve of the values, then that of the derivative across it.
    for (int cross = 0; cross < view.stride; ++cross) {
      const int value = cross == 0 ? kValue : along_x ? kDy : kDx;
      const int slope = cross == 1 ? kDxy : along_x ? kDx : kDy;
      const T* start = edges.from.of[c][value];
      const T* start_slope = edges.from.of[c][slope];
      const T* end = edges.to.of[c][value] + edges.shift;
      const T* end_slope = edges.to.of[c][slope] + edges.shift;
      T* p = along_x ? view.numerator(c, view.stride * j + cross, 0) : view.numerator(c, cross, j);
      const std::size_t step = along_x ? 2 : 2 * view.stride;
      for (int i = 0; i < edges.count; ++i) {
        const T rise = end[i] - start[i];
        p[i * step] = edges.width(i) * start_slope[i] - rise;
        p[i * step + 1] = rise - edges.width(i) * end_slope[i];
      }
    }
  }
}

template <class T>
Layer<T> coons_layer(const GridData& data, const Tensions& tensions, const Basis& along_x,
                     const Basis& along_y) {
  Layer<T> layer = data.allocate_layer<T>(along_x, along_y);
  layer.add_edges(EdgeShape::cubic(), EdgeShape::cubic());
  std::vector<T> widths(data.x.spans());
  std::ranges::copy(data.x.widths(), widths.begin());
  for_each_node_row<T>(data, tensions, [&](const NodeRow<T>& row, const NodeRow<T>* previous) {
    write_nodes(row, data.channels(), layer);
    write_edges<T>({row, row, 1, data.x.spans(), widths.data()}, data.channels(), tensions.x.row(row.index),
                   layer.edges_x());
    if (previous != nullptr) {
      const auto height = static_cast<T>(data.y.width(previous->index));
      write_edges<T>({*previous, row, 0, data.x.nodes(), &height}, data.channels(),
                     tensions.y.row(previous->index), layer.edges_y());
    }
  });
  return layer;
}

/// The same curves under other tensions, none of which is "auto".
template <class T>
Layer<T> retensioned(const Layer<T>& other, const GridData& data, const Tensions& tensions) {
  Layer<T> layer = other.shared();
  layer.renew_denominators();
  parallel_for(data.y.nodes(), [&](int j) {
    write_denominators(tensions.x.row(j), j, layer.edges_x());
    if (j < data.y.spans()) {
      write_denominators(tensions.y.row(j), j, layer.edges_y());
    }
  });
  return layer;
}

}  // namespace

Model build_coons(const Keys& keys, const BlendingFunctions& basis) {
  const GridData data(keys);
  const Tensions tensions = read_edge_tensions(keys, data);
  check_spline_tensions(data, tensions);
  const Memoizer memoized_layer = node_memoizer(keys, true);
  const Memoizer memoized_numerators = node_memoizer(keys);
  const bool numerators_reusable = memoized_numerators.cache && data.slopes != Slopes::spline &&
                                   !std::isnan(tensions.x.least() + tensions.y.least());
  return {data.info(), [=]<class T>(T) {
            const Basis x = basis(data.x, 0);
            const Basis y = basis(data.y, 1);
            const auto whole = [&] { return coons_layer<T>(data, tensions, x, y); };
            const auto layer = memoized_layer([&] {
              return numerators_reusable ? retensioned(*memoized_numerators(whole), data, tensions) : whole();
            });
            return data.form_of<T>({x, y, *layer});
          }};
}

std::vector<Parameter> coons_keys() {
  return grid_keys({
      or_auto(tension_key(
          "tension", "", "1 gives cubic edges; more pulls them straight. \"auto\" keeps each edge's shape.")),
      or_auto(tension_key("tension_x", "[ny][nx-1]", "The tension of each edge along x.")),
      or_auto(tension_key("tension_y", "[ny-1][nx]", "The tension of each edge along y.")),
      local_key({"patch", "edge_x", "edge_y", "row", "column"},
                "Tensions for single places, applied in order."),
  });
}

}  // namespace taut::scheme
