#include "engine/typed_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/assert.hpp"
#include "engine/scattered_points.hpp"

namespace taut::engine {
namespace {

using namespace kernels;

WorkKind kind_of_work(const SurfaceData& surface, const PlanSpec& spec) {
  if (std::holds_alternative<Points>(spec.sites) || surface.info().is_curve()) {
    return WorkKind::scattered;
  }
  return spec.use == PlanSpec::Use::reduction ? WorkKind::reduction : WorkKind::dense;
}

void require_points_on(Device gpu, const Points& points, bool curve) {
  if (points.count > 0 && (!is_in_memory_of(gpu, positions_along(points, Axis::x).first) ||
                           (!curve && !is_in_memory_of(gpu, positions_along(points, Axis::y).first)))) {
    throw Error("the outputs are in device memory, so the points must be too");
  }
}

}  // namespace

template <class T>
TypedPlan<T>::Shared::Shared(const SurfaceList& surfaces, PlanSpec its_spec)
    : spec(std::move(its_spec)),
      whole(whole_block(surfaces, spec.sites)),
      devices(spec.run, kind_of_work(*surfaces.front(), spec), static_cast<double>(whole.samples()),
              surfaces.front()->gpu_failed()),
      readback(spec.fields, surfaces.front()->info().dimension) {}

template <class T>
TypedPlan<T>::TypedPlan(SurfaceList surfaces, PlanSpec spec)
    : shared_(std::make_shared<Shared>(surfaces, std::move(spec))), surfaces_(std::move(surfaces)) {
  const Points* points = std::get_if<Points>(&shared_->spec.sites);
  if (points != nullptr && shared_->spec.run.memory == Memory::device) {
    require_points_on(device(), *points, surfaces_.front()->info().is_curve());
  }
}

template <class T>
TypedPlan<T>::TypedPlan(SurfaceList surfaces, std::shared_ptr<Shared> shared)
    : shared_(std::move(shared)), surfaces_(std::move(surfaces)) {}

template <class T>
bool TypedPlan<T>::needs_metric() const {
  return spec().on_ground && highest_order(spec().fields) > 0 &&
         !std::ranges::all_of(surfaces_,
                              [](const auto& surface) { return surface->georeference().is_plain(); });
}

template <class T>
const SiteSampler<T>& TypedPlan<T>::sampler_on(Backend& backend) const {
  const std::scoped_lock lock(mutex_);
  std::unique_ptr<SiteSampler<T>>& sampler = samplers_[&backend];
  if (!sampler) {
    sampler = needs_metric() ? make_metric_sampler<T>(spec(), surfaces_, backend)
                             : make_sampler_along_axes<T>(spec(), surfaces_, spec().fields, backend);
  }
  return *sampler;
}

template <class T>
std::size_t TypedPlan<T>::prepare_on(Backends backends) const {
  std::size_t tables = 0;
  for (Backend* backend : backends) {
    const SiteSampler<T>& sampler = sampler_on(*backend);
    sampler.prepare();
    tables += sampler.device_bytes();
  }
  return spec().run.memory_budget - std::min(tables, spec().run.memory_budget / 2);
}

template <class T>
void TypedPlan<T>::prepare(const Notify& notify) const {
  shared_->devices.run(notify, [&](Backends backends) {
    if (whole().samples() > 0) {
      prepare_on(backends);
      std::ranges::for_each(backends, &Backend::wait);
    }
  });
}

template <class T>
void TypedPlan<T>::prepare_whole(const Notify& notify) const {
  prepare(notify);
  shared_->devices.run(notify, [&](Backends backends) {
    if (whole().samples() > 0 && !reaches_callers_memory(*backends.front(), spec().run)) {
      shared_->readback.reserve(backends, whole(), prepare_on(backends));
    }
  });
}

template <class T>
Device TypedPlan<T>::sample(const Block& region, const Targets<T>& targets, const Notify& notify) const {
  return shared_->devices.run(notify, [&](Backends backends) {
    if (region.samples() == 0) {
      return;
    }
    TAUT_ASSERT(targets.wanted() == spec().fields);
    if (reaches_callers_memory(*backends.front(), spec().run)) {
      const SiteSampler<T>& sampler = sampler_on(*backends.front());
      sample_in_place(region, targets,
                      [&](const Block& block, const Targets<T>& within) { sampler.sample(block, within); });
      return;
    }
    // The coefficients and the tables get their memory first, since they cannot shrink.
    const std::size_t budget = prepare_on(backends);
    std::vector<const Sampler<T>*> samplers(backends.size());
    std::ranges::transform(backends, samplers.begin(),
                           [this](Backend* backend) { return &sampler_on(*backend); });
    shared_->readback.fill(backends, samplers, region, targets, budget, spec().run.poll);
  });
}

template <class T>
bool TypedPlan<T>::takes_values() const {
  const scheme::SurfaceInfo& info = surfaces_.front()->info();
  bool takes = false;
  if (device() == Device::cpu() && whole().samples() > 0 && !info.closed_x && !info.closed_y) {
    shared_->devices.run({},
                         [&](Backends backends) { takes = sampler_on(*backends.front()).takes_values(); });
  }
  return takes;
}

template <class T>
void TypedPlan<T>::sample_values(const OtherValues& values, const Targets<T>& targets) const {
  shared_->devices.run({}, [&](Backends backends) {
    const SiteSampler<T>& sampler = sampler_on(*backends.front());
    sample_in_place(whole(), targets, [&](const Block& block, const Targets<T>& within) {
      sampler.sample_values(values, block, within);
    });
  });
}

template <class T>
template <class Sample>
void TypedPlan<T>::sample_in_place(const Block& region, const Targets<T>& targets,
                                   Sample sample_block) const {
  if (!spec().run.poll || spec().run.memory == Memory::device) {
    sample_block(region, targets);
    return;
  }
  // Each takes a fraction of a second.
  const bool dense = kind_of_work(*surfaces_.front(), spec()) != WorkKind::scattered;
  const Blocks blocks(region, std::size_t{1} << (!dense                              ? 20U
                                                 : highest_order(spec().fields) == 0 ? 26U
                                                                                     : 24U));
  for (std::size_t index = 0; index < blocks.count(); ++index) {
    spec().run.poll();
    sample_block(blocks[index], targets_within(targets, region, blocks[index], dimension()));
  }
}

template <class T>
Targets<T> TypedPlan<T>::targets_of(std::span<const Output> outputs, std::size_t repeats) const {
  Block all = whole();
  all.surfaces *= repeats;
  const Targets<T> targets = engine::targets_of<T>(outputs, all, dimension());
  for (const Output& output : outputs) {
    if (spec().run.memory == Memory::device && all.samples() > 0 && !is_in_memory_of(device(), output.data)) {
      throw Error(fmt::format("the output for {} is not in the memory of {}", name_of(output.field),
                              device().name()));
    }
  }
  return targets;
}

template <class T>
FiniteRange TypedPlan<T>::range() const {
  TAUT_ASSERT(numbers_a_sample(spec().fields, dimension()) == 1);
  FiniteRange range;
  if (whole().samples() == 0) {
    return range;
  }
  std::mutex range_mutex;
  const auto scan = [&](Backend& backend, const Block& region, std::size_t budget) {
    const SiteSampler<T>& sampler = sampler_on(backend);
    for_each_scratch_block(backend, region, PackedLayout<T>{spec().fields, dimension()}, budget,
                           [&](const Block& block, const Targets<T>& scratch) {
                             sampler.sample(block, scratch);
                             const FiniteRange found = backend.kernels<T>().finite_range(
                                 {scratch.sole_field_as_value().data[kValue], block.samples()});
                             const std::scoped_lock lock(range_mutex);
                             range.include(found);
                           });
  };
  shared_->devices.run(spec().run.notify, [&](Backends backends) {
    const std::size_t budget = prepare_on(backends) / backends.size();
    // A section at a time, so that each is prepared once.
    const Blocks shares(whole(), whole().samples() / backends.size() + whole().columns, kMaxJobSide);
    parallel_for(backends.size(), [&](std::size_t first) {
      for (std::size_t index = first; index < shares.count(); index += backends.size()) {
        scan(*backends[first], shares[index], budget);
      }
    });
  });
  return range;
}

template <class T>
std::unique_ptr<TypedPlan<T>> TypedPlan<T>::with_surfaces(SurfaceList surfaces) const {
  TAUT_ASSERT(surfaces.size() == surfaces_.size());
  auto other = std::make_unique<TypedPlan>(std::move(surfaces), shared_);
  if (whole().samples() > 0 && other->needs_metric() == needs_metric()) {
    shared_->devices.run(spec().run.notify, [&](Backends backends) {
      for (Backend* backend : backends) {
        other->samplers_[backend] = sampler_on(*backend).with_surfaces(other->surfaces_);
      }
    });
  }
  return other;
}

template <class T>
void TypedPlan<T>::fetch(void* to, const void* from, std::size_t bytes) const {
  shared_->devices.run(spec().run.notify, [&](Backends backends) {
    backends.front()->copy(to, from, bytes);
    backends.front()->wait();
  });
}

template class TypedPlan<float>;
template class TypedPlan<double>;

}  // namespace taut::engine
