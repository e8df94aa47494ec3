#include "taut/surface.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <limits>

#include "base/parallel.hpp"
#include "base/threads.hpp"
#include "engine/surface_builder.hpp"
#include "engine/typed_plan.hpp"
#include "taut/georeference.hpp"

namespace taut {
namespace {

using engine::SurfaceData;

std::string kind_of(const scheme::SurfaceInfo& info) {
  const std::string_view what = info.is_curve() ? "curve" : "surface";
  return info.dimension == 1 ? fmt::format("a {} of heights", what)
                             : fmt::format("a {} of {}-D points", what, info.dimension);
}

Scene grid_scene(Array values, std::vector<double> x, std::vector<double> y) {
  Scene scene{{"values", std::move(values)}};
  if (!x.empty()) {
    scene.set("x", std::move(x));
  }
  if (!y.empty()) {
    scene.set("y", std::move(y));
  }
  return scene;
}

/// A plan that is used once.
Device sample_at(const Surface& surface, Sites sites, std::span<const Output> outputs, const Run& run) {
  engine::PlanSpec spec{std::move(sites), engine::field_set(surface, outputs), run};
  if (run.memory == Memory::device) {
    if (engine::whole_block(surface.parts(), spec.sites).samples() == 0) {
      return run.device;
    }
    spec.run.device = engine::gpu_for_device_memory(run.device, outputs[0].data);
  }
  return engine::in_precision(outputs[0].precision, [&]<class T>(T) {
    return engine::TypedPlan<T>(surface.parts(), std::move(spec)).sample(outputs);
  });
}

}  // namespace

Surface::Surface(const Scene& scene, unsigned threads) {
  const auto make = [](std::size_t /*index*/, const Scene& single) {
    return std::make_shared<const SurfaceData>(single);
  };
  *this = with_threads(threads, [&] { return of_parts(scene, make); });
}

Surface Surface::of_parts(const Scene& scene, const MakePart& make) {
  Surface surface;
  auto& parts = surface.parts_;
  for (const Scene& single : scheme::split(scene)) {
    try {
      parts.push_back(make(parts.size(), single));
    } catch (const Error& error) {
      throw scene.contains("surfaces") ? Error(fmt::format("surface {}: {}", parts.size(), error.what()))
                                       : error;
    }
    if (const std::string kind = kind_of(parts.back()->info()); kind != kind_of(parts[0]->info())) {
      throw Error(fmt::format("surface {} is {}, but surface 0 is {}; a scene holds one kind",
                              parts.size() - 1, kind, kind_of(parts[0]->info())));
    }
  }
  return surface;
}

Surface::Surface(Array values, std::vector<double> x, std::vector<double> y)
    : Surface(grid_scene(std::move(values), std::move(x), std::move(y))) {}

Surface Surface::operator[](std::size_t index) const {
  if (index >= count()) {
    throw Error(fmt::format("there is no surface {}; the last is {}", index, count() - 1));
  }
  Surface single;
  single.parts_ = {parts_[index]};
  return single;
}

Scene whole_scene(const Surface& surface) { return engine::scene_of_surfaces(engine::scenes_of(surface)); }

Georeference::Georeference(const Surface& surface) : Georeference(surface.parts()[0]->georeference()) {}

bool Surface::is_curve() const { return parts_[0]->info().is_curve(); }

std::size_t Surface::dimension() const { return parts_[0]->info().dimension; }

std::size_t Surface::components(Field field) const {
  const bool of_both = field == Field::value || field == Field::dx || field == Field::dxx;
  if (!of_both && is_curve() != (field == Field::curvature)) {
    throw Error(is_curve() ? fmt::format("a curve has no field {}; it has value, dx, dxx and curvature",
                                         name_of(field))
                           : "curvature is a field of curves; a surface has gaussian and mean");
  }
  return kernels::components_of(static_cast<int>(field), static_cast<int>(dimension()));
}

bool Surface::has_one_domain() const {
  return std::ranges::all_of(parts_, [this](const auto& part) {
    return part->extent(Axis::x) == extent(Axis::x) && part->extent(Axis::y) == extent(Axis::y);
  });
}

bool Surface::has_holes() const {
  return std::ranges::any_of(
      parts_, [](const auto& part) { return part->info().bounds.holes || part->trim() != nullptr; });
}

bool Surface::needs_f64() const {
  return std::ranges::any_of(parts_, [](const auto& part) {
    const double size = part->info().bounds.magnitude();
    const double spread = part->info().bounds.spread();
    const double rounding =
        std::max<double>(size * std::numeric_limits<float>::epsilon() / 2, std::numeric_limits<float>::min());
    return spread > 0 && rounding > 1e-4 * spread;
  });
}

const Scene& Surface::scene() const { return parts_[0]->scene(); }

std::string_view Surface::scheme() const { return scheme::name_in(scene()); }

const std::vector<double>& Surface::nodes(Axis axis) const { return parts_[0]->nodes(axis); }

Interval Surface::extent(Axis axis) const { return parts_[0]->extent(axis); }

Interval Surface::domain(Axis axis) const { return parts_[0]->domain(axis); }

std::vector<double> Surface::positions(Axis axis, const Positions& positions) const {
  std::vector<double> coordinates(positions.size());
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    coordinates[i] = positions.nominal(i, extent(axis));
  }
  return coordinates;
}

Device Surface::sample(const Grid& grid, std::span<const Output> outputs, const Run& run) const {
  return sample_at(*this, grid, outputs, run);
}

Device Surface::sample(const Points& points, std::span<const Output> outputs, const Run& run) const {
  return sample_at(*this, points, outputs, run);
}

Interval Surface::range(const Grid& grid, Field field, Precision precision, const Run& run) const {
  if (components(field) != 1) {
    throw Error(fmt::format("a range needs a scalar field, and {} has {} components", name_of(field),
                            components(field)));
  }
  engine::PlanSpec spec{grid, engine::field_set(*this, std::span(&field, 1)), run,
                        engine::PlanSpec::Use::reduction};
  spec.run.memory = Memory::host;
  const kernels::FiniteRange range = engine::in_precision(
      precision, [&]<class T>(T) { return engine::TypedPlan<T>(parts_, std::move(spec)).range(); });
  constexpr double kNone = std::numeric_limits<double>::quiet_NaN();
  return range.low <= range.high ? Interval{range.low, range.high} : Interval{kNone, kNone};
}

void Surface::prepare(Precision precision, unsigned threads) const {
  with_threads(threads, [&] {
    parallel_for(count(), [&](std::size_t index) {
      static_cast<void>(parts_[index]->trim_table());
      engine::in_precision(precision,
                           [&]<class T>(T) { static_cast<void>(parts_[index]->fixup_sites<T>(0)); });
    });
  });
}

}  // namespace taut
