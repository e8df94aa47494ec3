#include "analysis/quadrature.hpp"

#include <algorithm>
#include <cmath>

#include "core/basis_table.hpp"

namespace taut::engine {
namespace {

using namespace kernels;

std::vector<Mark> marks_of(const Knots& knots, const AxisSamples& ruler) {
  const std::vector<double>& at = ruler.offsets;
  std::vector<Mark> marks(at.size());
  for (std::size_t i = 0; i < at.size(); ++i) {
    const double reach =
        std::abs(at[i] - at[i > 0 ? i - 1 : i]) + std::abs(at[std::min(i + 1, at.size() - 1)] - at[i]);
    const int span = ruler.places[i].span;
    marks[i] = {span, knots.width(span), knots.origin() + at[i], reach / 2};
  }
  return marks;
}

}  // namespace

Mark mark_at(const Knots& knots, double position) {
  const int span = locate(knots.view(), position - knots.origin(), true).span;
  return {span, knots.width(span), position};
}

template <class T>
Chart<T>::Chart(const SurfaceData& part, const MapMetric& ground, const Grid& grid, Outside outside)
    : x(part, Axis::x, part.form<T>().x, grid.x, outside),
      columns(marks_of(part.form<T>().x, x)),
      rows(grid.y.size()),
      widths(columns.size() + Table<T>::kPadding),
      weights(widths.size()),
      row_marks(rows.size()),
      nodes_x_(part.nodes(Axis::x)),
      nodes_y_(part.nodes(Axis::y)),
      ground_(ground) {
  if (!part.info().is_curve()) {
    y = {part, Axis::y, part.form<T>().y, grid.y, outside};
    rows = marks_of(part.form<T>().y, y);
  }
  for (std::size_t i = 0; i < widths.size(); ++i) {
    const Mark mark = i < columns.size() ? columns[i] : Mark();
    widths[i] = static_cast<T>(mark.width);
    weights[i] = static_cast<T>(mark.weight);
  }
  for (std::size_t j = 0; j < rows.size(); ++j) {
    const MapJacobian<T> rates = ground.rates<T>(0, rows[j].position);
    const auto [east, north] = ground.lengths(0, rows[j].position);
    row_marks[j] = {static_cast<T>(rows[j].width), static_cast<T>(rows[j].weight * east * north),
                    rates.x_east, rates.y_north};
  }
}

template <class T>
bool Chart<T>::serves(const SurfaceData& part, const MapMetric& ground) const {
  const auto shape = [](const MapMetric& of) {
    return std::tie(of.radius, of.eccentricity_squared, of.radians);
  };
  return nodes_x_ == part.nodes(Axis::x) && nodes_y_ == part.nodes(Axis::y) &&
         shape(ground_) == shape(ground) && std::ranges::equal(ground_.east, ground.east) &&
         std::ranges::equal(ground_.north, ground.north);
}

template class Chart<float>;
template class Chart<double>;

}  // namespace taut::engine
