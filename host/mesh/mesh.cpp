#include "mesh/mesh.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "mesh/tolerance.hpp"

namespace taut::io {
namespace {

void require_indexable(std::size_t samples) {
  if (samples > kMostMeshSamples) {
    throw Error(fmt::format("a mesh holds under 2³¹ samples, not {}; take fewer", samples));
  }
}

/// A round place near the box, along those axes on which it lies far out for its size.
Vector origin_near(const Box& box) {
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

Mesh::Mesh(engine::BandSampler& sampler, Reals reals, std::size_t walks, std::optional<double> tolerance)
    : sampler_(sampler), run_(sampler.run()), walks_(walks) {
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
        sheets_.emplace_back(surface[s], *sampler.grid(), tolerance, sampler.options()).samples();
    require_indexable(sampler.size());
  }
  // Points are found in doubles, so that those on a pole or on the seam of two patches round alike.
  if (surface.dimension() == 1 && !tolerance && !surface.needs_f64()) {
    sampling_ = sampler.precision();
  }
  choose_storage(reals, sampler.options().tolerance);
}

void Mesh::choose_storage(Reals reals, std::optional<double> tolerance) {
  const auto within_tolerance = [&](const MeshSheet& sheet) {
    return !tolerance || sheet.float_rounding(origin_) < *tolerance / 16;
  };
  const bool floats_serve = std::ranges::all_of(
      sheets_, [&](const MeshSheet& sheet) { return sheet.suits_floats() && within_tolerance(sheet); });
  if (reals == Reals::floats_or_doubles) {
    doubles_ = sampler_.precision() == Precision::f64 || !floats_serve;
    return;
  }
  if (!floats_serve) {
    Box all;
    for (const MeshSheet& sheet : sheets_) {
      all.add(sheet.bounds());
    }
    origin_ = origin_near(all);
  }
  if (!std::ranges::all_of(sheets_, within_tolerance)) {
    note(
        "warning: this format's floats may be too coarse for the tolerance; .ply, .obj and .vtk hold "
        "doubles");
  }
}

std::string Mesh::unit() const {
  std::string unit = unit_of(sheets_.front().surface());
  if (std::ranges::any_of(sheets_,
                          [&](const MeshSheet& sheet) { return unit_of(sheet.surface()) != unit; })) {
    return "";
  }
  constexpr std::size_t kLongest = 40;
  std::ranges::replace_if(
      unit, [](unsigned char letter) { return letter < ' ' || letter > '~' || letter == '\\'; }, '?');
  return unit.substr(0, kLongest);
}

std::vector<Field> Mesh::other_fields() const {
  std::vector<Field> fields = sampler_.fields();
  std::erase_if(fields, [](Field field) { return field == Field::value || field == Field::normal; });
  return fields;
}

void Mesh::refuse_other_fields(std::string_view what) const {
  if (!other_fields().empty()) {
    throw Error(
        fmt::format("{} holds only positions and normals; write other fields as .ply, .vtk or .glb", what));
  }
}

void Mesh::require_room(const OutputFile& file, MeshBytes bytes) const {
  if (!sampler_.surface().has_holes()) {
    file.require_room(static_cast<double>(sampler_.size() * (bytes.vertex + 2 * bytes.triangle)));
  }
}

MeshTally Mesh::count(OutputFile& file, MeshBytes bytes, const MeshWalk& also) {
  require_room(file, bytes);
  const MeshTally tally = walk({.vertex = also.vertex, .triangle = [](auto&&...) {}});
  file.reserve(static_cast<double>(tally.vertices * bytes.vertex + tally.triangles * bytes.triangle));
  return tally;
}

MeshTally Mesh::walk(const MeshWalk& walk) {
  MeshTally tally;
  std::vector<std::size_t> empty;
  for (std::size_t s = 0; s < sheets_.size(); ++s) {
    const std::size_t before = tally.triangles;
    walk_sheet(s, walk, tally);
    if (tally.triangles == before) {
      empty.push_back(s);
    }
  }
  if (walk.triangle && !first_) {
    first_ = tally;
    constexpr std::size_t kMostNamed = 10;
    if (empty.size() == sheets_.size()) {
      note("warning: the mesh has no triangle, for the samples are missing or enclose no area");
    } else if (!empty.empty()) {
      note(fmt::format("warning: the mesh has no triangle of {}: {}{}", counted(empty.size(), "surface"),
                       fmt::join(std::span(empty).first(std::min(empty.size(), kMostNamed)), ", "),
                       empty.size() > kMostNamed ? ", ..." : ""));
    }
  }
  // A GPU that fails between two walks leaves the rest to the CPU, whose rounding may differ.
  if (first_ &&
      (tally.vertices != first_->vertices || (walk.triangle && tally.triangles != first_->triangles))) {
    throw Error("the mesh changed while it was being written; choose one device with --device");
  }
  return tally;
}

void Mesh::walk_sheet(std::size_t index, const MeshWalk& walk, MeshTally& tally) {
  const MeshSheet& sheet = sheets_[index];
  // Those who read doubles often keep floats, so the triangles suit them too where that loses only slivers.
  SheetWalker walker(sheet, walk, {index, origin_, !doubles_ || sheet.suits_floats()}, run_, tally);
  WriteOptions options{.fields = walker.fields(), .run = run_};
  if (sampler_.options().progress) {
    options.progress = [this](double /*share*/) {
      sampler_.options().progress(static_cast<double>(done_) / static_cast<double>(sampler_.size() * walks_));
    };
  }
  const Sites sites = sheet.grid();
  engine::BandSampler part(sheet.surface(), sites, options, sampling_);
  part.for_each_band({.fields = options.fields, .whole_rows = true}, [&](const engine::Band& band) {
    walker.add(band);
    done_ += band.size();
  });
  run_.device = part.run().device;
  sampler_.report().device = part.report().device;
  sampler_.report().sampling_seconds += part.report().sampling_seconds / static_cast<double>(walks_);
}

void Mesh::note(const std::string& text) const {
  if (run_.notify) {
    run_.notify(text);
  }
}

}  // namespace taut::io
