#include "mesh/tessellation.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/geometry.hpp"
#include "base/words.hpp"
#include "mesh/adaptive_grid.hpp"
#include "taut/error.hpp"

namespace taut::mesh {
namespace {

void require_indexable(std::size_t samples) {
  if (samples > kMostMeshSamples) {
    throw Error(fmt::format("a mesh holds under 2³¹ samples, not {}; take fewer", samples));
  }
}

/// A round origin near the box. It is nonzero only along axes on which the box is far from zero for its size.
Vec3 origin_near(const BoundingBox& box) {
  const double size = std::max({box.size().x, box.size().y, box.size().z});
  const double grain = std::pow(10, std::floor(std::log10(size)));
  const auto near = [&](double centre) {
    return size > 0 && std::abs(centre) > 4 * size ? grain * std::round(centre / grain) : 0;
  };
  return {near(box.centre().x), near(box.centre().y), near(box.centre().z)};
}

std::string unit_of(const Surface& surface) {
  const Value* unit = surface.scene().find("unit");
  return unit != nullptr && unit->text() != nullptr ? *unit->text() : Georeference(surface).ground_unit();
}

}  // namespace

Tessellation::Tessellation(engine::BandSampler& sampler, PositionStorage storage, std::size_t passes,
                           std::optional<double> tolerance)
    : sampler_(sampler), run_(sampler.run()), passes_(passes) {
  const Surface& surface = sampler.surface();
  if (surface.is_curve()) {
    throw Error("a curve has no mesh or picture; write it as .svg, .obj, .csv or .npy");
  }
  sampler.require_grid("a mesh");
  tolerance = sampler.options().tolerance ? sampler.options().tolerance : tolerance;
  require_indexable(tolerance ? 0 : sampler.size());
  sampler.report().samples = 0;
  for (std::size_t s = 0; s < surface.count(); ++s) {
    sampler.report().samples +=
        parts_.emplace_back(surface[s], *sampler.grid(), tolerance, sampler.options()).samples();
    require_indexable(sampler.size());
  }
  // Points are found in doubles, so that those on a pole or on the seam of two patches round alike.
  if (surface.dimension() == 1 && !tolerance && !surface.needs_f64()) {
    sampling_ = sampler.precision();
  }
  choose_storage(storage, sampler.options().tolerance);
}

void Tessellation::choose_storage(PositionStorage storage, std::optional<double> tolerance) {
  const auto within_tolerance = [&](const SurfaceGrid& part) {
    return !tolerance || part.float_rounding(origin_) < *tolerance / 16;
  };
  const bool floats_serve = std::ranges::all_of(
      parts_, [&](const SurfaceGrid& part) { return part.suits_floats() && within_tolerance(part); });
  if (storage == PositionStorage::floats_or_doubles) {
    doubles_ = sampler_.precision() == Precision::f64 || !floats_serve;
    return;
  }
  if (!floats_serve) {
    BoundingBox all;
    for (const SurfaceGrid& part : parts_) {
      all.add(part.bounds());
    }
    origin_ = origin_near(all);
  }
  if (!std::ranges::all_of(parts_, within_tolerance)) {
    note(
        "warning: this format's floats may be too coarse for the tolerance; .ply, .obj and .vtk hold "
        "doubles");
  }
}

std::string Tessellation::unit() const {
  std::string unit = unit_of(parts_.front().surface());
  if (std::ranges::any_of(parts_, [&](const SurfaceGrid& part) { return unit_of(part.surface()) != unit; })) {
    return "";
  }
  constexpr std::size_t kLongest = 40;
  std::ranges::replace_if(
      unit, [](unsigned char letter) { return letter < ' ' || letter > '~' || letter == '\\'; }, '?');
  return unit.substr(0, kLongest);
}

std::vector<Field> Tessellation::other_fields() const {
  std::vector<Field> fields = sampler_.fields();
  std::erase_if(fields, [](Field field) { return field == Field::value || field == Field::normal; });
  return fields;
}

void Tessellation::refuse_other_fields(std::string_view what) const {
  if (!other_fields().empty()) {
    throw Error(
        fmt::format("{} holds only positions and normals; write other fields as .ply, .vtk or .glb", what));
  }
}

void Tessellation::require_room(const OutputFile& file, ElementBytes bytes) const {
  if (!sampler_.surface().has_holes()) {
    file.require_room(static_cast<double>(sampler_.size() * (bytes.vertex + 2 * bytes.triangle)));
  }
}

ElementCounts Tessellation::count(OutputFile& file, ElementBytes bytes, const MeshVisitor& also) {
  require_room(file, bytes);
  const ElementCounts counts = traverse({.vertex = also.vertex, .triangle = [](auto&&...) {}});
  file.reserve(static_cast<double>(counts.vertices * bytes.vertex + counts.triangles * bytes.triangle));
  return counts;
}

ElementCounts Tessellation::traverse(const MeshVisitor& visitor) {
  ElementCounts counts;
  std::vector<std::size_t> empty;
  for (std::size_t s = 0; s < parts_.size(); ++s) {
    const std::size_t before = counts.triangles;
    traverse_part(s, visitor, counts);
    if (counts.triangles == before) {
      empty.push_back(s);
    }
  }
  if (visitor.triangle && !first_) {
    first_ = counts;
    constexpr std::size_t kMostNamed = 10;
    if (empty.size() == parts_.size()) {
      note("warning: the mesh has no triangle, for the samples are missing or enclose no area");
    } else if (!empty.empty()) {
      note(fmt::format("warning: the mesh has no triangle of {}: {}{}", counted(empty.size(), "surface"),
                       fmt::join(std::span(empty).first(std::min(empty.size(), kMostNamed)), ", "),
                       empty.size() > kMostNamed ? ", ..." : ""));
    }
  }
  // If a GPU fails between two passes the CPU takes over, and its rounding may differ.
  if (first_ &&
      (counts.vertices != first_->vertices || (visitor.triangle && counts.triangles != first_->triangles))) {
    throw Error("the mesh changed while it was being written; choose one device with --device");
  }
  return counts;
}

void Tessellation::traverse_part(std::size_t index, const MeshVisitor& visitor, ElementCounts& counts) {
  const SurfaceGrid& part = parts_[index];
  // Programs often convert doubles to floats on loading, so triangles that would degenerate in floats are
  // dropped too, provided that they are only slivers.
  TriangleStream stream(part, visitor, {index, origin_, !doubles_ || part.suits_floats()}, run_, counts);
  WriteOptions options{.fields = stream.fields(), .run = run_};
  if (sampler_.options().progress) {
    options.progress = [this](double /*share*/) {
      sampler_.options().progress(static_cast<double>(done_) /
                                  static_cast<double>(sampler_.size() * passes_));
    };
  }
  const Sites sites = part.grid();
  engine::BandSampler bands(part.surface(), sites, options, sampling_);
  bands.for_each_band({.fields = options.fields, .whole_rows = true}, [&](const engine::Band& band) {
    stream.add(band);
    done_ += band.size();
  });
  run_.device = bands.run().device;
  sampler_.report().device = bands.report().device;
  sampler_.report().sampling_seconds += bands.report().sampling_seconds / static_cast<double>(passes_);
}

void Tessellation::note(const std::string& text) const {
  if (run_.notify) {
    run_.notify(text);
  }
}

}  // namespace taut::mesh
