#include "taut/surface.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <limits>

#include "base/parallel.hpp"
#include "base/threads.hpp"
#include "engine/dispatch.hpp"
#include "engine/ground.hpp"
#include "taut/georeference.hpp"

namespace taut {
namespace {

using engine::SurfaceData;

static_assert(static_cast<int>(Field::curvature) == kernels::kCurvature &&
              static_cast<int>(Field::normal) == kernels::kNormal);

std::string kind_of(const scheme::SurfaceInfo& outline) {
  const std::string_view what = outline.is_curve() ? "curve" : "surface";
  return outline.dimension == 1 ? fmt::format("a {} of heights", what)
                                : fmt::format("a {} of {}-D points", what, outline.dimension);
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

/// Checks that each output can take the task's samples.
template <class T>
kernels::Targets<T> targets_of(const Surface& surface, const engine::Block& whole,
                               std::span<const Output> outputs) {
  kernels::Targets<T> targets;
  for (const Output& output : outputs) {
    const std::string_view name = name_of(output.field);
    const auto field = static_cast<int>(output.field);
    if (size_of(output.precision) != sizeof(T)) {
      throw Error("the outputs of one call must have the same precision");
    }
    if (targets.data[field] != nullptr) {
      throw Error(fmt::format("the field {} is asked for twice", name));
    }
    // Long doubles hold these counts exactly, and cannot overflow.
    const long double row = static_cast<long double>(whole.columns) * surface.components(output.field);
    const long double rows = static_cast<long double>(whole.surfaces) * whole.rows;
    if (output.row_pitch != 0 && output.row_pitch < row) {
      throw Error(fmt::format("the output for {} has a row pitch of {}, but a row takes {:.0f} numbers", name,
                              output.row_pitch, row));
    }
    const long double pitch = output.row_pitch != 0 ? output.row_pitch : row;
    if (const long double needed = rows * row > 0 ? (rows - 1) * pitch + row : 0; output.size < needed) {
      throw Error(fmt::format("the output for {} has room for {} numbers, and needs {:.0f}", name,
                              output.size, needed));
    }
    targets.data[field] = static_cast<T*>(output.data);
    targets.pitch[field] = static_cast<std::size_t>(pitch);
  }
  return targets;
}

template <class T, class Sites>
engine::Task<T> task_for(const Surface& surface, const Sites& sites, const Run& run) {
  return engine::on_ground(engine::make_task<T>(surface.parts(), sites, run), sites, run);
}

template <class Sites>
Device sample_at(const Surface& surface, const Sites& sites, std::span<const Output> outputs,
                 const Run& run) {
  if (outputs.empty()) {
    throw Error("sampling needs at least one output");
  }
  const auto sample = [&]<class T>(T) {
    const engine::Task<T> task = task_for<T>(surface, sites, run);
    return engine::fill_targets(task, targets_of<T>(surface, task.whole, outputs), run);
  };
  return outputs[0].precision == Precision::f32 ? sample(0.0F) : sample(0.0);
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

Interval Surface::domain(Axis axis) const {
  const Interval ends = extent(axis);
  return {std::min(ends.from, ends.to), std::max(ends.from, ends.to)};
}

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
  const auto find = [&]<class T>(T) {
    return engine::find_range(task_for<T>(*this, grid, run), static_cast<int>(field), run);
  };
  const Interval range = precision == Precision::f32 ? find(0.0F) : find(0.0);
  constexpr double kNone = std::numeric_limits<double>::quiet_NaN();
  return range.from <= range.to ? range : Interval{kNone, kNone};
}

void Surface::prepare(Precision precision, unsigned threads) const {
  with_threads(threads, [&] {
    parallel_for(count(), [&](int index) {
      if (parts_[index]->trim() != nullptr) {
        static_cast<void>(parts_[index]->trim_table());
      }
      static_cast<void>(precision == Precision::f32 ? parts_[index]->rims<float>()
                                                    : parts_[index]->rims<double>());
    });
  });
}

}  // namespace taut
