// Where a measurement takes its samples, and the weight of each in an integral.
#pragma once

#include <vector>

#include "core/forms/map_metric.hpp"
#include "core/forms/stats.hpp"
#include "engine/axis_samples.hpp"

namespace taut::analysis {

using engine::AxisSamples;
using engine::SurfaceData;

/// One sample's place along one axis.
struct QuadraturePoint {
  int span = 0;
  double width = 1;  ///< Of the span.
  double position = 0;
  double weight = 1;  ///< In the trapezoid rule.
};

QuadraturePoint quadrature_point_at(const kernels::Knots& knots, double position);

/// A grid on a surface. It serves every surface that has the same nodes on the same ground.
template <class T>
class Quadrature {
 public:
  Quadrature(const SurfaceData& part, const kernels::MapMetric& metric, const Grid& grid, Outside outside);

  [[nodiscard]] bool serves(const SurfaceData& part, const kernels::MapMetric& metric) const;

  AxisSamples x;
  AxisSamples y;
  std::vector<QuadraturePoint> columns;
  std::vector<QuadraturePoint> rows;
  // The same, as kernels::StatsInputs has them.
  kernels::Buffer<T> widths;
  kernels::Buffer<T> weights;
  kernels::Buffer<kernels::RowFootprint<T>> row_footprints;

 private:
  std::vector<double> nodes_x_;
  std::vector<double> nodes_y_;
  kernels::MapMetric metric_;
};

}  // namespace taut::analysis
