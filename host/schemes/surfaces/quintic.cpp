// Pobegailo's C² blend over a network of Casciola and Romani's rational quintics. The edges are C² at any
// tension, and so the surface is too.
#include <algorithm>

#include "schemes/registry.hpp"
#include "schemes/splines/network_form.hpp"
#include "schemes/splines/rational_quintic.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

constexpr int kQuinticContinuity = 2;
constexpr EdgeShape kQuinticEdge{5, 4};

/// Writes each edge as its offset from the chord: (numerator - rise · t · denominator) / denominator.
template <class T>
void write_quintic_edges(const EdgesFromRow<T>& edges, const NodeGrid& nodes, int channels,
                         const EdgeTensions& tensions) {
  const std::vector<double> v = tensions.row(edges.row, EdgeTensions::kStart);
  const std::vector<double> w = tensions.row(edges.row, EdgeTensions::kEnd);
  const QuinticCoefficients one = quintic_denominator(weights_of_tensions(1, 1));
  for (int c = 0; c < channels; ++c) {
    const HermiteSegmentRow segments = nodes.segments(edges.view.along_x, c, edges.row);
    T* numerator = edges.numerators(c);
    T* denominator = edges.denominators();
    for (int i = 0; i < edges.count; ++i) {
      const HermiteSegment segment = segments[i];
      const QuinticCoefficients below = quintic_denominator(weights_of_tensions(v[i], w[i]));
      const QuinticCoefficients above = quintic_numerator(segment, below);
#pragma GCC unroll 5
      for (int k = 0; k < kQuinticEdge.numerator; ++k) {
        *numerator++ = static_cast<T>(above[k + 1] + above[k] - segment.rise * below[k]);
      }
      if (c == 0 && edges.view.shape.denominator > 0) {
#pragma GCC unroll 4
        for (int k = 0; k < kQuinticEdge.denominator; ++k) {
          *denominator++ = static_cast<T>(below[k + 1] - one[k + 1]);
        }
      }
    }
  }
}

bool is_polynomial(const EdgeTensions& tensions, int rows) {
  for (int j = 0; j < rows; ++j) {
    for (const EdgeTensions::EdgeEnd end : {EdgeTensions::kStart, EdgeTensions::kEnd}) {
      if (std::ranges::any_of(tensions.row(j, end), [](double tension) { return tension != 1; })) {
        return false;
      }
    }
  }
  return true;
}

struct QuinticNodes {
  explicit QuinticNodes(GridData its_data) : data(std::move(its_data)), grid(data, kQuinticContinuity) {}

  GridData data;
  NodeGrid grid;  ///< Holds a reference to `data`.
};

Model build_quintic(const Keys& keys) {
  const GridData data(keys);
  const Tensions tensions = read_edge_tensions(keys, data);
  const bool polynomial =
      is_polynomial(tensions.x, data.y.nodes()) && is_polynomial(tensions.y, data.y.spans());
  const EdgeShape shape{kQuinticEdge.numerator, polynomial ? 0 : kQuinticEdge.denominator};
  return {
      data.info(kQuinticContinuity), [data, tensions, shape, memoized = node_memoizer(keys)]<class T>(T) {
        const auto kept = memoized([&] { return std::make_unique<const QuinticNodes>(data); });
        const NodeGrid& nodes = (*kept)->grid;
        return network_through<T>(data, nodes, kQuinticContinuity, shape, [&](const EdgesFromRow<T>& edges) {
          write_quintic_edges(edges, nodes, data.channels(), edges.view.along_x ? tensions.x : tensions.y);
        });
      }};
}

}  // namespace

SchemeDefinition quintic() {
  return {
      {.name = "quintic",
       .help = "A C2 surface over rational quintic edges, each with a tension of its own.",
       .parameters = grid_keys({
           quintic_tension_key("tension", "",
                               "1 gives quintic edges; more pulls them straight, and less lets them bulge."),
           quintic_tension_key("tension_x", "[ny][nx-1]", "The tension of each edge along x."),
           quintic_tension_key("tension_y", "[ny-1][nx]", "The tension of each edge along y."),
           local_key({"patch", "edge_x", "edge_y", "row", "column", "point"},
                     "Tensions for single places, applied in order."),
       })},
      build_quintic};
}

}  // namespace taut::scheme
