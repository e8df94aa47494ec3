#include "taut/measures.hpp"

#include <array>
#include <cmath>

#include "analysis/reducer.hpp"
#include "base/threads.hpp"
#include "engine/task.hpp"

namespace taut {
namespace engine {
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
void see_nodes(const Survey<double>& survey, std::array<Directions, 2>& along) {
  const Corners<double> corners = survey.corners(kInHostMemory);
  const double noise = survey.noise() / 16;  // These are values, not derivatives.
  std::vector<double> below(survey.part().nodes(Axis::x).size(), Measures::none);
  for (std::size_t j = 0; j < survey.part().nodes(Axis::y).size(); ++j) {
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

Measures measure_at(const Surface& surface, std::variant<Grid, Points> sites, const Run& run) {
  Tallier tallier(run);
  const Brief<double> brief(std::move(sites), run.outside, kHeights | kOvershoots | kShapes | kSlopes);
  surface.prepare(Precision::f64, run.threads);
  std::vector<Survey<double>> surveys;
  std::vector<const Survey<double>*> all;
  surveys.reserve(surface.count());
  with_threads(run.threads, [&] {
    for (const auto& part : surface.parts()) {
      all.push_back(&surveys.emplace_back(part, brief));
    }
  });
  const std::vector<Tally<double>> tallies =
      tallier.tally<double>(all, static_cast<double>(all[0]->whole().samples() * all.size()));

  Tally<double> sum;
  std::array<Directions, 2> data;
  std::array<Directions, 2> slopes;
  for (std::size_t k = 0; k < surveys.size(); ++k) {
    join(sum, tallies[k]);
    if (surface.dimension() == 1) {
      see_nodes(surveys[k], data);
      slopes[0].see(tallies[k].of[kRiseX], tallies[k].of[kFallX], surveys[k].noise());
      slopes[1].see(tallies[k].of[kRiseY], tallies[k].of[kFallY], surveys[k].noise());
    }
  }
  Measures measures = surveys[0].measures(sum);
  if (surface.dimension() == 1) {
    measures.data_along_x = data[0].trend();
    measures.surface_along_x = slopes[0].trend();
    measures.data_along_y = surface.is_curve() ? Trend::neither : data[1].trend();
    measures.surface_along_y = surface.is_curve() ? Trend::neither : slopes[1].trend();
  }
  return measures;
}

}  // namespace
}  // namespace engine

std::string_view name_of(Trend trend) {
  return std::array{"neither", "rising", "falling", "constant"}.at(static_cast<std::size_t>(trend));
}

Measures measure(const Surface& surface, const Grid& grid, const Run& run) {
  return engine::measure_at(surface, grid, run);
}

Measures measure(const Surface& surface, const Points& points, const Run& run) {
  engine::require_single(surface.parts());
  return engine::measure_at(surface, points, run);
}

}  // namespace taut
