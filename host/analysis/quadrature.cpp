#include "analysis/quadrature.hpp"

#include <algorithm>
#include <cmath>

#include "core/jobs/basis_table.hpp"

namespace taut::analysis {
namespace {

using namespace kernels;

std::vector<QuadraturePoint> points_of(const Knots& knots, const AxisSamples& samples) {
  const std::vector<double>& at = samples.offsets;
  std::vector<QuadraturePoint> points(at.size());
  for (std::size_t i = 0; i < at.size(); ++i) {
    const double reach =
        std::abs(at[i] - at[i > 0 ? i - 1 : i]) + std::abs(at[std::min(i + 1, at.size() - 1)] - at[i]);
    const int span = samples.coords[i].span;
    points[i] = {span, knots.width(span), knots.origin() + at[i], reach / 2};
  }
  return points;
}

}  // namespace

QuadraturePoint quadrature_point_at(const Knots& knots, double position) {
  const int span = locate(knots.view(), position - knots.origin(), true).span;
  return {span, knots.width(span), position};
}

template <class T>
Quadrature<T>::Quadrature(const SurfaceData& part, const MapMetric& metric, const Grid& grid, Outside outside)
    : x(part, Axis::x, part.form<T>().x, grid.x, outside),
      columns(points_of(part.form<T>().x, x)),
      rows(grid.y.size()),
      widths(columns.size() + BasisTable<T>::kPadding),
      weights(widths.size()),
      row_footprints(rows.size()),
      nodes_x_(part.nodes(Axis::x)),
      nodes_y_(part.nodes(Axis::y)),
      metric_(metric) {
  if (!part.info().is_curve()) {
    y = {part, Axis::y, part.form<T>().y, grid.y, outside};
    rows = points_of(part.form<T>().y, y);
  }
  for (std::size_t i = 0; i < widths.size(); ++i) {
    const QuadraturePoint point = i < columns.size() ? columns[i] : QuadraturePoint();
    widths[i] = static_cast<T>(point.width);
    weights[i] = static_cast<T>(point.weight);
  }
  for (std::size_t j = 0; j < rows.size(); ++j) {
    const MapJacobian<T> rates = metric.jacobian<T>(0, rows[j].position);
    const auto [east, north] = metric.lengths(0, rows[j].position);
    row_footprints[j] = {static_cast<T>(rows[j].width), static_cast<T>(rows[j].weight * east * north),
                         rates.x_east, rates.y_north};
  }
}

template <class T>
bool Quadrature<T>::serves(const SurfaceData& part, const MapMetric& metric) const {
  const auto shape = [](const MapMetric& of) {
    return std::tie(of.radius, of.eccentricity_squared, of.radians);
  };
  return nodes_x_ == part.nodes(Axis::x) && nodes_y_ == part.nodes(Axis::y) &&
         shape(metric_) == shape(metric) && std::ranges::equal(metric_.east, metric.east) &&
         std::ranges::equal(metric_.north, metric.north);
}

template class Quadrature<float>;
template class Quadrature<double>;

}  // namespace taut::analysis
