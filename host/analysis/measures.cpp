#include "taut/measures.hpp"

#include <array>
#include <cmath>

#include "analysis/reducer.hpp"
#include "base/threads.hpp"
#include "engine/plan_spec.hpp"

namespace taut {
namespace analysis {
namespace {

using namespace kernels;

/// Which ways something has been seen to go.
struct Directions {
  bool up = false;
  bool down = false;

  void see(double rise, double fall, double noise) {
    up = up || rise > noise;
    down = down || fall > noise;
  }
  [[nodiscard]] Trend trend() const {
    return up && down ? Trend::neither : up ? Trend::rising : down ? Trend::falling : Trend::constant;
  }
};

/// Compares each node's height with the last before it that is not missing, along x and along y.
void see_nodes(const Measurement<double>& measurement, std::array<Directions, 2>& along) {
  const NodeHeights<double> corners = measurement.node_heights();
  const double noise = measurement.noise() / 16;  // These are values, not derivatives.
  std::vector<double> below(measurement.part().nodes(Axis::x).size(), Measures::none);
  for (std::size_t j = 0; j < measurement.part().nodes(Axis::y).size(); ++j) {
    double left = Measures::none;
    for (std::size_t i = 0; i < below.size(); ++i) {
      if (const double height = corners.heights[j * corners.row_step + i * corners.column_step];
          !std::isnan(height)) {
        along[0].see(height - left, left - height, noise);
        along[1].see(height - below[i], below[i] - height, noise);
        left = below[i] = height;
      }
    }
  }
}

Measures measure_at(const Surface& surface, Sites sites, const Run& run) {
  Reducer reducer(run);
  const MeasurementSpec<double> spec(std::move(sites), run.outside,
                                     kHeights | kOvershoots | kShapes | kSlopes);
  surface.prepare(Precision::f64, run.threads);
  std::vector<Measurement<double>> measurements;
  std::vector<const Measurement<double>*> all;
  measurements.reserve(surface.count());
  with_threads(run.threads, [&] {
    for (const auto& part : surface.parts()) {
      all.push_back(&measurements.emplace_back(part, spec));
    }
  });
  const std::vector<Stats<double>> all_stats =
      reducer.reduce<double>(all, static_cast<double>(all[0]->whole().samples() * all.size()));

  Stats<double> sum;
  std::array<Directions, 2> data;
  std::array<Directions, 2> slopes;
  for (std::size_t k = 0; k < measurements.size(); ++k) {
    merge(sum, all_stats[k]);
    if (surface.dimension() == 1) {
      see_nodes(measurements[k], data);
      slopes[0].see(all_stats[k].of[kRiseX], all_stats[k].of[kFallX], measurements[k].noise());
      slopes[1].see(all_stats[k].of[kRiseY], all_stats[k].of[kFallY], measurements[k].noise());
    }
  }
  Measures measures = measurements[0].measures(sum);
  if (surface.dimension() == 1) {
    measures.data_along_x = data[0].trend();
    measures.surface_along_x = slopes[0].trend();
    measures.data_along_y = surface.is_curve() ? Trend::neither : data[1].trend();
    measures.surface_along_y = surface.is_curve() ? Trend::neither : slopes[1].trend();
  }
  return measures;
}

}  // namespace
}  // namespace analysis

std::string_view name_of(Trend trend) {
  return std::array{"neither", "rising", "falling", "constant"}.at(static_cast<std::size_t>(trend));
}

Measures measure(const Surface& surface, const Grid& grid, const Run& run) {
  return analysis::measure_at(surface, grid, run);
}

Measures measure(const Surface& surface, const Points& points, const Run& run) {
  engine::require_single(surface.parts());
  return analysis::measure_at(surface, points, run);
}

}  // namespace taut
