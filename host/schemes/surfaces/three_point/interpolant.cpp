#include "schemes/surfaces/three_point/interpolant.hpp"

#include <cmath>
#include <optional>

namespace taut::scheme {
namespace {

/// `value(node)` gives the values at the nodes that exist.
template <class Get>
double extrapolated(const NodeAxis& axis, int node, Get value) {
  if (const std::optional<int> existing = axis.node_at(node)) {
    return value(*existing);
  }
  const int last = axis.spans();
  const double rise = value(last) - value(last - 1);
  if (last == 1) {
    return value(last) + rise;
  }
  const double h = axis.width(last - 1);
  const double before = axis.width(last - 2);
  const double divided_difference = (rise / h - (value(last - 1) - value(last - 2)) / before) / (h + before);
  return value(last) + (rise + 2 * h * h * divided_difference);
}

}  // namespace

std::array<std::array<double, 4>, 4> three_point_functions(const NodeAxis& axis, int span, double parameter) {
  const double a = parameter;
  const double next = axis.width(span + 1);
  const double ratio = std::isnan(next) ? 1 : axis.width(span) / next;
  return {{{a, a + 1, 0, 0}, {0, a, a + 2 + ratio, 1}, {0, 0, -ratio, 0}, {a, 2 * a + 1, a + 2, 1}}};
}

double extrapolated_value(const GridData& data, int channel, int row, int column) {
  return extrapolated(data.y, row, [&](int j) {
    return extrapolated(data.x, column, [&](int i) { return data.values(j, i, channel); });
  });
}

}  // namespace taut::scheme
