// A caller's scattered points, on their way to a back end.
#pragma once

#include <memory>
#include <optional>

#include "core/jobs/backend.hpp"
#include "engine/plan_spec.hpp"

namespace taut::engine {

/// Some of a spec's points, where a back end's kernels can read them.
struct PlacedPoints {
  PlacedPoints(const PlanSpec& spec, const SurfaceData& surface, const Block& block,
               kernels::Backend& backend);

  kernels::PointSet points;
  std::shared_ptr<const double> copy;  ///< Null if they are read where they lie.
};

/// Whether a back end's kernels read the caller's points and write the caller's outputs where they lie.
inline bool reaches_callers_memory(const kernels::Backend& backend, const Run& run) {
  return run.memory == Memory::device || backend.traits().host_memory;
}

struct StrayPoint {
  std::size_t index;
  Axis axis;
  double position;
};

/// The first of a block's points that lies outside the domain. They are in the memory of `holder`.
template <class T>
std::optional<StrayPoint> find_stray_point(const SurfaceData& surface, const Points& points,
                                           const Block& block, kernels::Backend& holder);

}  // namespace taut::engine
