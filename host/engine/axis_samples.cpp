#include "engine/axis_samples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "base/parallel.hpp"

namespace taut::engine {

void refuse_outside(const SurfaceData& part, Axis axis, double position, std::string_view where) {
  const Interval extent = part.extent(axis);
  throw Error(
      fmt::format("{}{} = {} lies outside the domain, {} to {}; to allow that, choose clamp or nan for "
                  "outside (--outside)",
                  where, axis == Axis::x ? "x" : "y", position, std::min(extent.from, extent.to),
                  std::max(extent.from, extent.to)));
}

std::vector<double> offsets_along(const SurfaceData& part, Axis axis, const kernels::Knots& knots,
                                  const Positions& positions, Outside outside) {
  constexpr std::size_t kEach = 1U << 14U;
  const Interval extent = part.extent(axis);
  std::vector<double> offsets(positions.size());
  const kernels::KnotsView view = knots.view();
  std::atomic<bool> strays = false;
  parallel_for(kernels::divide_up(offsets.size(), kEach), [&](int share) {
    for (std::size_t i = share * kEach; i < std::min((share + 1) * kEach, offsets.size()); ++i) {
      offsets[i] = positions.at(i, extent, knots.origin());
      if (is_outside(view, offsets[i])) {
        strays.store(true, std::memory_order_relaxed);
      }
    }
  });
  for (std::size_t i = 0; strays && outside == Outside::error && i < offsets.size(); ++i) {
    if (is_outside(view, offsets[i])) {
      refuse_outside(part, axis, positions.at(i, extent), "");
    }
  }
  return offsets;
}

AxisSamples::AxisSamples(const SurfaceData& part, Axis axis, const kernels::Knots& knots,
                         const Positions& positions, Outside outside)
    : offsets(offsets_along(part, axis, knots, positions, outside)), places(positions.size()) {
  std::ranges::transform(offsets, places.begin(), [view = knots.view(), outside](double offset) {
    return locate(view, offset, outside == Outside::clamp);
  });
}

}  // namespace taut::engine
