#pragma once

#include <memory>

#include "core/jobs/backend.hpp"
#include "engine/plan_spec.hpp"

namespace taut::engine {

/// A plan's work on one back end: any block of all its samples. It refers to its spec and its back end.
template <class T>
class SiteSampler : public kernels::Sampler<T> {
 public:
  /// Does now what the first block would.
  virtual void prepare() const = 0;
  /// For other surfaces with the same nodes, sharing whatever has not changed.
  [[nodiscard]] virtual std::unique_ptr<SiteSampler> with_surfaces(const SurfaceList& surfaces) const = 0;

  /// Whether it can sample a single surface straight from other values, with no building at all.
  [[nodiscard]] virtual bool takes_values() const { return false; }
  virtual void sample_values(const kernels::OtherValues& /*values*/, const Block& /*block*/,
                             const kernels::Targets<T>& /*targets*/) const {
    TAUT_ASSERT(takes_values());
  }
};

// The first two give derivatives along a surface's own axes, and the third turns those to east and north.
template <class T>
std::unique_ptr<SiteSampler<T>> make_grid_sampler(const PlanSpec& spec, const SurfaceList& surfaces,
                                                  FieldSet fields, kernels::Backend& backend);
template <class T>
std::unique_ptr<SiteSampler<T>> make_scattered_sampler(const PlanSpec& spec, const SurfaceList& surfaces,
                                                       FieldSet fields, kernels::Backend& backend);
template <class T>
std::unique_ptr<SiteSampler<T>> make_metric_sampler(const PlanSpec& spec, const SurfaceList& surfaces,
                                                    kernels::Backend& backend);

template <class T>
std::unique_ptr<SiteSampler<T>> make_sampler_along_axes(const PlanSpec& spec, const SurfaceList& surfaces,
                                                        FieldSet fields, kernels::Backend& backend) {
  return std::holds_alternative<Grid>(spec.sites)
             ? make_grid_sampler<T>(spec, surfaces, fields, backend)
             : make_scattered_sampler<T>(spec, surfaces, fields, backend);
}

}  // namespace taut::engine
