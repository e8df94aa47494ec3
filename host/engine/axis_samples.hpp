#pragma once

#include <string_view>
#include <vector>

#include "core/forms/span_coord.hpp"
#include "engine/surface_data.hpp"

namespace taut::engine {

/// Positions along one axis of one surface, less its knots' origin. Throws if one may not lie outside and
/// does.
std::vector<double> offsets_along(const SurfaceData& surface, Axis axis, const kernels::Knots& knots,
                                  const Positions& positions, Outside outside);

/// The same, and where each lies among the knots.
struct AxisSamples {
  AxisSamples() = default;
  AxisSamples(const SurfaceData& surface, Axis axis, const kernels::Knots& knots, const Positions& positions,
              Outside outside);

  std::vector<double> offsets;
  std::vector<kernels::SpanCoord> coords;
};

/// `where` starts the message.
[[noreturn]] void refuse_outside(const SurfaceData& surface, Axis axis, double position,
                                 std::string_view where);

}  // namespace taut::engine
