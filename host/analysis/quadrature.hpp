// Where a survey takes its samples, and what each stands for.
#pragma once

#include <vector>

#include "core/map_metric.hpp"
#include "core/stats.hpp"
#include "engine/axis_samples.hpp"

namespace taut::engine {

/// One sample's place along one axis.
struct Mark {
  int span = 0;
  double width = 1;  ///< Of the span.
  double position = 0;
  double weight = 1;  ///< In the trapezoid rule.
};

Mark mark_at(const kernels::Knots& knots, double position);

/// A grid on a surface. It serves every surface that has the same nodes on the same ground.
template <class T>
class Chart {
 public:
  Chart(const SurfaceData& part, const kernels::MapMetric& ground, const Grid& grid, Outside outside);

  [[nodiscard]] bool serves(const SurfaceData& part, const kernels::MapMetric& ground) const;

  AxisSamples x;
  AxisSamples y;
  std::vector<Mark> columns;
  std::vector<Mark> rows;
  // The same, as kernels::Gauges has them.
  kernels::Buffer<T> widths;
  kernels::Buffer<T> weights;
  kernels::Buffer<kernels::RowMark<T>> row_marks;

 private:
  std::vector<double> nodes_x_;
  std::vector<double> nodes_y_;
  kernels::MapMetric ground_;
};

}  // namespace taut::engine
