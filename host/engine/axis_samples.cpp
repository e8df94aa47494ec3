#include "engine/axis_samples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <atomic>

#include "base/parallel.hpp"

namespace taut::engine {

void refuse_outside(const SurfaceData& surface, Axis axis, double position, std::string_view where) {
  const Interval domain = surface.domain(axis);
  throw Error(
      fmt::format("{}{} = {} lies outside the domain, {} to {}; to allow that, choose clamp or nan for "
                  "outside (--outside)",
                  where, axis == Axis::x ? "x" : "y", position, domain.from, domain.to));
}

std::vector<double> offsets_along(const SurfaceData& surface, Axis axis, const kernels::Knots& knots,
                                  const Positions& positions, Outside outside) {
  constexpr std::size_t kEach = 1U << 14U;
  const Interval extent = surface.extent(axis);
  std::vector<double> offsets(positions.size());
  const kernels::Domain domain(knots.view());
  std::atomic<bool> strays = false;
  parallel_for(kernels::divide_up(offsets.size(), kEach), [&](std::size_t share) {
    for (std::size_t i = share * kEach; i < std::min((share + 1) * kEach, offsets.size()); ++i) {
      offsets[i] = positions.at(i, extent, knots.origin());
      if (domain.excludes_offset(offsets[i])) {
        strays.store(true, std::memory_order_relaxed);
      }
    }
  });
  for (std::size_t i = 0; strays && outside == Outside::error && i < offsets.size(); ++i) {
    if (domain.excludes_offset(offsets[i])) {
      refuse_outside(surface, axis, positions.at(i, extent), "");
    }
  }
  return offsets;
}

AxisSamples::AxisSamples(const SurfaceData& surface, Axis axis, const kernels::Knots& knots,
                         const Positions& positions, Outside outside)
    : offsets(offsets_along(surface, axis, knots, positions, outside)), coords(positions.size()) {
  std::ranges::transform(offsets, coords.begin(), [view = knots.view(), outside](double offset) {
    return locate(view, offset, outside == Outside::clamp);
  });
}

}  // namespace taut::engine
