#include "mesh/surface_grid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "mesh/adaptive_grid.hpp"

namespace taut::mesh {
namespace {

constexpr double kFloatEpsilon = std::numeric_limits<float>::epsilon();

Interval ends_of(const Positions& positions, Interval extent) {
  return {positions.nominal(0, extent), positions.nominal(positions.size() - 1, extent)};
}

/// The part of an ascending interval that the loops reach along an axis, or all of it if they reach none.
Interval within_loops(Interval ends, const std::vector<TrimLoop>& loops, std::size_t axis) {
  Interval reach{HUGE_VAL, -HUGE_VAL};
  for (const TrimLoop& loop : loops) {
    for (const std::array<double, 2>& corner : loop) {
      reach = {std::min(reach.from, corner[axis]), std::max(reach.to, corner[axis])};
    }
  }
  const Interval part{std::max(reach.from, ends.from), std::min(reach.to, ends.to)};
  return part.from < part.to ? part : ends;
}

/// The least distance between two neighbours that differ.
double finest_step(const Positions& positions, Interval extent) {
  double finest = HUGE_VAL;
  for (std::size_t k = 1; k < positions.size(); ++k) {
    const double step = std::abs(positions.nominal(k, extent) - positions.nominal(k - 1, extent));
    finest = step > 0 ? std::min(finest, step) : finest;
  }
  return finest;
}

Positions ascending(std::vector<double> positions) {
  std::erase_if(positions, [](double position) { return !std::isfinite(position); });
  std::ranges::sort(positions);
  positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
  return Positions::listed(std::move(positions));
}

}  // namespace

SurfaceGrid::SurfaceGrid(const Surface& surface, const Grid& grid, std::optional<double> tolerance,
                         const WriteOptions& options)
    : surface_(untrimmed(surface)), grid_(grid), heights_(surface.dimension() == 1) {
  if (const Georeference place(surface); !place.is_plain()) {
    place_ = place;
  }
  std::optional<double> trim_tolerance;
  if (tolerance) {
    const FittedGrid fit = fit_grid(surface, grid, *tolerance, options);
    grid_ = fit.grid;
    trim_tolerance = fit.trim_tolerance;
  }
  if (is_trimmed(surface)) {
    flatten_trim(surface, trim_tolerance);
  }
  if (grid_.x.size() < 2 || grid_.y.size() < 2) {
    throw Error("a mesh needs at least 2 by 2 samples");
  }
  estimate_extent(!heights_ || tolerance, options.run);
}

void SurfaceGrid::flatten_trim(const Surface& trimmed, std::optional<double> tolerance) {
  grid_ = {ascending(surface_.positions(Axis::x, grid_.x)), ascending(surface_.positions(Axis::y, grid_.y))};
  const double width = surface_.domain(Axis::x).to - surface_.domain(Axis::x).from;
  const double height = surface_.domain(Axis::y).to - surface_.domain(Axis::y).from;
  // By default the loops are flattened about as finely as the grid, but stay smooth on a coarse one.
  const double step = std::min(finest_step(grid_.x, {}) / width, finest_step(grid_.y, {}) / height);
  const double allowed = tolerance.value_or(std::clamp(step * step / 2, 1e-6, 2e-4));
  loops_ = trim_loops(trimmed, 0.9 * allowed);

  // The ends of a CAD model's curves nearly meet, and the gap would make a needle.
  const auto near = [&](const std::array<double, 2>& a, const std::array<double, 2>& b) {
    return std::hypot((a[0] - b[0]) / width, (a[1] - b[1]) / height) < 0.1 * allowed;
  };
  for (TrimLoop& loop : loops_) {
    loop.erase(std::unique(loop.begin(), loop.end(), near), loop.end());
    if (loop.size() > 1 && near(loop.back(), loop.front())) {
      loop.pop_back();
    }
  }
}

Vec3 SurfaceGrid::lift(double x, double y, double height) const {
  const Georeference::Point at = place_ ? place_->to_ground(x, y) : Georeference::Point{x, y};
  return {at.x, at.y, height};
}

void SurfaceGrid::estimate_extent(bool with_heights, const Run& run) {
  constexpr std::size_t kSide = 9;
  const Interval x_ends = within_loops(ends_of(grid_.x, surface_.extent(Axis::x)), loops_, 0);
  const Interval y_ends = within_loops(ends_of(grid_.y, surface_.extent(Axis::y)), loops_, 1);
  const Grid few{Positions::even(kSide, x_ends), Positions::even(kSide, y_ends)};
  std::vector<double> values(kSide * kSide * surface_.dimension());
  if (with_heights) {
    surface_.sample(few, {Output(Field::value, std::span(values))},
                    {.device = Device::cpu(), .threads = run.threads, .outside = Outside::clamp});
  }
  const auto at = [&](std::size_t i, std::size_t j) {
    const std::size_t k = j * kSide + i;
    return heights_ ? lift(few.x.nominal(i, {}), few.y.nominal(j, {}), 0)
                    : Vec3{values[3 * k], values[3 * k + 1], values[3 * k + 2]};
  };
  const auto lengthen = [](Vec3& step, Vec3 other) { step = length(other) > length(step) ? other : step; };
  for (std::size_t j = 0; j < kSide; ++j) {
    for (std::size_t i = 0; i < kSide; ++i) {
      const double height = heights_ && std::isfinite(values[j * kSide + i]) ? values[j * kSide + i] : 0;
      bounds_.add(at(i, j) + Vec3{0, 0, height});
      lengthen(steps_[0], at(i, j) - at(i > 0 ? i - 1 : 0, j));
      lengthen(steps_[1], at(i, j) - at(i, j > 0 ? j - 1 : 0));
    }
  }
  const auto share = [&](const Positions& positions, Axis axis, Interval ends) {
    return std::min(finest_step(positions, surface_.extent(axis)) / std::abs(ends.to - ends.from), 1.0);
  };
  steps_[0] = (kSide - 1) * share(grid_.x, Axis::x, x_ends) * steps_[0];
  steps_[1] = (kSide - 1) * share(grid_.y, Axis::y, y_ends) * steps_[1];

  // Heights have a pole only on the globe. Data that were once floats miss their pole by a float's rounding.
  if (is_finite(bounds_.size()) && (!heights_ || (place_ && place_->in_degrees()))) {
    noise_ = 16 * std::numeric_limits<double>::epsilon() * length(reach({})) +
             std::min({kFloatEpsilon * length(bounds_.size()), 1e-3 * length(steps_[0]),
                       1e-3 * length(steps_[1])});
  }
}

Vec3 SurfaceGrid::reach(Vec3 origin) const {
  if (!is_finite(bounds_.size())) {
    return {};
  }
  return absolute(bounds_.centre() - origin) + 0.5 * bounds_.size();
}

double SurfaceGrid::float_rounding(Vec3 origin) const { return kFloatEpsilon / 2 * length(reach(origin)); }

bool SurfaceGrid::suits_floats(Vec3 origin) const {
  const Vec3 least = kFloatEpsilon / 0.02 * reach(origin);
  return std::ranges::all_of(steps_, [&](Vec3 step) {
    const Vec3 size = absolute(step);
    const double largest = std::max({size.x, size.y, size.z});
    const double needed = largest == size.x ? least.x : largest == size.y ? least.y : least.z;
    return largest == 0 || (largest > std::max(needed, 1e-30) && largest < 1e30);
  });
}

bool SurfaceGrid::has_area(Vec3 a, Vec3 b, Vec3 c, bool floats) const {
  if (heights_) {
    a.z = b.z = c.z = 0;
  }
  const Vec3 area = cross(b - a, c - a);
  const double longest = std::max({dot(b - a, b - a), dot(c - b, c - b), dot(a - c, a - c)});
  return dot(area, area) > noise_ * noise_ * longest && (!heights_ || area.z > 0) &&
         (!floats || dot(area, cross(as_floats(b) - as_floats(a), as_floats(c) - as_floats(a))) > 0);
}

}  // namespace taut::mesh
