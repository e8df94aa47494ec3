#pragma once

#include <map>
#include <memory>
#include <mutex>

#include "engine/devices/readback.hpp"
#include "engine/site_sampler.hpp"

namespace taut::engine {

/// A plan in one precision. Every sample that taut makes comes from a block of one of these. Any number of
/// threads may use it at once.
template <class T>
class TypedPlan {
  struct Shared;

 public:
  /// It checks the spec, and leaves the rest for `prepare` or the first block. With `Memory::device`, the run
  /// names one GPU.
  TypedPlan(SurfaceList surfaces, PlanSpec spec);
  /// For `with_surfaces`.
  TypedPlan(SurfaceList surfaces, std::shared_ptr<Shared> shared);

  [[nodiscard]] const PlanSpec& spec() const { return shared_->spec; }
  [[nodiscard]] const Block& whole() const { return shared_->whole; }
  [[nodiscard]] int dimension() const { return surfaces_.front()->info().dimension; }
  [[nodiscard]] Device device() const { return shared_->devices.device(); }

  /// Builds the coefficients and the tables, and waits until they are on the device.
  void prepare(const Notify& notify) const;
  /// The same, and finds the staging buffers for a call that samples everything.
  void prepare_whole(const Notify& notify) const;

  /// The targets are in the run's memory, and start at the region's first sample. Returns the device that did
  /// the work.
  Device sample(const Block& region, const kernels::Targets<T>& targets, const Notify& notify) const;
  /// The same for all the samples, once it has checked the outputs.
  Device sample(std::span<const Output> outputs) const {
    return sample(whole(), targets_of(outputs, 1), spec().run.notify);
  }
  /// Throws unless the outputs are in the run's memory, and have room for all the samples so many times.
  [[nodiscard]] kernels::Targets<T> targets_of(std::span<const Output> outputs, std::size_t repeats) const;

  /// Whether `sample_values` serves, which needs no other surface to be built.
  [[nodiscard]] bool takes_values() const;
  /// All the samples, from other heights that have been checked and have no holes.
  void sample_values(const kernels::OtherValues& values, const kernels::Targets<T>& targets) const;

  /// Of all the samples of a plan with one scalar field.
  [[nodiscard]] kernels::FiniteRange range() const;

  /// For other surfaces with the same nodes. It shares this plan's devices and buffers, and whichever of its
  /// tables still hold.
  [[nodiscard]] std::unique_ptr<TypedPlan> with_surfaces(SurfaceList surfaces) const;

  /// From the run's memory to the host's.
  void fetch(void* to, const void* from, std::size_t bytes) const;

 private:
  /// What does not depend on the surfaces' values.
  struct Shared {
    Shared(const SurfaceList& surfaces, PlanSpec its_spec);

    PlanSpec spec;
    Block whole;
    DeviceSelection devices;
    Readback<T> readback;
  };

  [[nodiscard]] bool needs_metric() const;
  [[nodiscard]] const SiteSampler<T>& sampler_on(kernels::Backend& backend) const;
  template <class Sample>
  void sample_in_place(const Block& region, const kernels::Targets<T>& targets, Sample sample_block) const;
  /// Prepares each back end, and returns what is left of the budget for staging buffers.
  std::size_t prepare_on(Backends backends) const;

  std::shared_ptr<Shared> shared_;
  SurfaceList surfaces_;
  mutable std::mutex mutex_;
  mutable std::map<kernels::Backend*, std::unique_ptr<SiteSampler<T>>> samplers_;
};

}  // namespace taut::engine
