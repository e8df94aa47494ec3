// A Cⁿ surface over a network of Bézier curves: Pobegailo, "Interpolating Bézier spline surfaces with local
// control". A rational network (§5) is blended in homogeneous coordinates.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "schemes/parameters.hpp"
#include "schemes/registry.hpp"
#include "schemes/splines/network_form.hpp"
#include "schemes/surfaces/network/bezier_network.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

/// Even a straight edge has a coefficient, of 0.
EdgeShape polynomial_shape(int degree) { return {std::max(degree - 1, 1), 0}; }

/// The coefficients of P, where the curve is its chord plus t u P.
std::vector<double> offset_from_chord(const Polynomial& curve) {
  const Polynomial offset = (curve - Polynomial::line(curve(0), curve(curve.columns() - 1))).elevated(3);
  return {offset.coefficients().begin() + 1, offset.coefficients().end() - 1};
}

template <class T>
Form<T> form_of_curves(const BezierNetwork& network, const SurfaceInfo& info, int continuity) {
  const int nx = network.columns();
  const int ny = network.rows();
  Form<T> form{.x = Knots(info.x),
               .y = Knots(info.y),
               .dimension = 3,
               .base = Layer<T>(blending_basis(nx - 1, continuity), blending_basis(ny - 1, continuity),
                                network.rational() ? 4 : 3)};
  form.base.add_edges(polynomial_shape(network.degree(true)), polynomial_shape(network.degree(false)));
  for (int c = 0; network.rational() && c < 3; ++c) {
    form.origin[c] = static_cast<T>(std::midpoint(info.bounds.low[c], info.bounds.high[c]));
  }
  const auto curve = [&](bool along_x, int c, int j, int i) {
    return network.curve(along_x, c, j, i, c < 3 ? form.origin[c] : 0);
  };
  const auto node = [&](int c, int j, int i) {
    return i + 1 < nx ? curve(true, c, j, i)(0) : curve(true, c, j, i - 1)(network.degree(true));
  };
  fill_network(form.base, node, [&](const EdgesFromRow<T>& edges) {
    for (int c = 0; c < form.base.channels(); ++c) {
      T* to = edges.numerators(c);
      for (int i = 0; i < edges.count; ++i) {
        to = std::ranges::copy(offset_from_chord(curve(edges.view.along_x, c, edges.row, i)), to).out;
      }
    }
  });
  return form;
}

/// Each edge has degree 2n + 1. It takes its first two derivatives from the nodes, and any higher are 0.
template <class T>
Form<T> form_of_values(const GridData& data, int continuity) {
  const auto offset_of_segment = [continuity](const HermiteSegment& segment) {
    std::vector<double> start{0, segment.slope[0], segment.second_derivative[0]};
    std::vector<double> end{segment.rise, segment.slope[1], segment.second_derivative[1]};
    start.resize(continuity + 1);
    end.resize(continuity + 1);
    return offset_from_chord(Polynomial::hermite(start, end));
  };
  // The offset from the chord is linear in a segment's five numbers.
  const std::array units{offset_of_segment({.rise = 1}), offset_of_segment({.slope = {1, 0}}),
                         offset_of_segment({.slope = {0, 1}}),
                         offset_of_segment({.second_derivative = {1, 0}}),
                         offset_of_segment({.second_derivative = {0, 1}})};
  const NodeGrid nodes(data, continuity);
  const EdgeShape shape = polynomial_shape(2 * continuity + 1);
  return network_through<T>(data, nodes, continuity, shape, [&](const EdgesFromRow<T>& edges) {
    for (int c = 0; c < data.channels(); ++c) {
      const HermiteSegmentRow segments = nodes.segments(edges.view.along_x, c, edges.row);
      T* to = edges.numerators(c);
      for (int i = 0; i < edges.count; ++i) {
        const auto [rise, slope, second_derivative] = segments[i];
        for (int k = 0; k < shape.numerator; ++k) {
          *to++ = static_cast<T>(rise * units[0][k] + slope[0] * units[1][k] + slope[1] * units[2][k] +
                                 second_derivative[0] * units[3][k] + second_derivative[1] * units[4][k]);
        }
      }
    }
  });
}

std::vector<double> counting(int count) {
  std::vector<double> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

Model build_network(const Keys& keys) {
  const int continuity = static_cast<int>(keys.number("continuity"));
  if (!keys.has("curves_x") && !keys.has("curves_y")) {
    if (!keys.has("values") || keys.has("weights_x") || keys.has("weights_y")) {
      throw Error(R"(scheme network needs "curves_x" and "curves_y", with any weights, or "values" alone)");
    }
    const GridData data(keys);
    return {data.info(continuity),
            [data, continuity]<class T>(T) { return form_of_values<T>(data, continuity); }};
  }
  for (const Parameter& key : grid_keys({})) {
    if (keys.has(key.name) && keys.word(key.name) != "none") {
      throw Error(fmt::format(R"("{}" cannot stand beside "curves_x" and "curves_y", which fix the network)",
                              key.name));
    }
  }
  const BezierNetwork network(keys, continuity);
  const SurfaceInfo info{.x = counting(network.columns()),
                         .y = counting(network.rows()),
                         .dimension = 3,
                         .bounds = network.bounds(),
                         .least_continuity = 0};
  return {info, [=]<class T>(T) { return form_of_curves<T>(network, info, continuity); }};
}

}  // namespace

SchemeDefinition network() {
  return {{.name = "network",
           .help = "A surface of any smoothness over Bezier curves, given or made from the values.",
           .parameters = grid_keys({
               continuity_key("How many derivatives join, if the curves' own do."),
               data_key("curves_x", "[ny][nx-1][d+1][3]", "The control points of each curve along x."),
               data_key("curves_y", "[ny-1][nx][d+1][3]", "The control points of each curve along y."),
               weights_key("weights_x", "[ny][nx-1][d+1]", "The weights of the curves along x."),
               weights_key("weights_y", "[ny-1][nx][d+1]", "The weights of the curves along y."),
           })},
          build_network};
}

}  // namespace taut::scheme
