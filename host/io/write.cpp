// Chooses a writer by a file's extension.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/text.hpp"
#include "io/raster/raster.hpp"
#include "io/spline/cad.hpp"
#include "io/writers.hpp"
#include "render/picture.hpp"

namespace taut {
namespace {

namespace fs = std::filesystem;

struct Writer {
  std::string_view extension;
  void (*write)(OutputFile&, engine::BandSampler&);
  Precision usual_precision;
};

constexpr Writer kCsv = {".csv", io::write_csv, Precision::f64};

constexpr Writer kWriters[] = {
    kCsv,
    {".npy", io::write_npy, Precision::f32},
    {".npz", io::write_npz, Precision::f32},
    {".png", io::write_picture, Precision::f32},
    {".ply", io::write_ply, Precision::f32},
    {".obj", io::write_obj, Precision::f64},
    {".stl", io::write_stl, Precision::f32},
    {".glb", io::write_glb, Precision::f32},
    {".vtk", io::write_vtk, Precision::f32},
    {".svg", io::write_svg, Precision::f64},
};

const Writer& writer_for(const fs::path& path) {
  const auto* writer = std::ranges::find(kWriters, extension_of(path), &Writer::extension);
  if (writer == std::end(kWriters)) {
    std::vector<std::string_view> known(std::size(kWriters));
    std::ranges::transform(kWriters, known.begin(), &Writer::extension);
    known.insert(known.end(), io::kRasterOutputs.begin(), io::kRasterOutputs.end());
    throw Error(fmt::format("cannot write {}: the extension picks the format, and samples are written as {}",
                            path.string(), fmt::join(known, ", ")));
  }
  return *writer;
}

/// An array or a map has no room for the positions that a tolerance chooses.
void check_tolerance(std::string_view extension, const Surface& surface, const WriteOptions& options) {
  constexpr std::string_view kMeshes[] = {".ply", ".obj", ".stl", ".glb", ".vtk"};
  const bool points = surface.dimension() == 3 && options.fields == std::vector{Field::value};
  const bool view = extension == ".png" && (surface.count() > 1 || points);
  if (options.tolerance && !view && std::ranges::count(kMeshes, extension) == 0) {
    throw Error(fmt::format("a tolerance serves only a mesh ({}) or a .png of one; give a size instead",
                            fmt::join(kMeshes, ", ")));
  }
}

template <class Target>
WriteReport write_as(const Writer& writer, const Target& target, const Surface& surface, const Sites& sites,
                     const WriteOptions& options) {
  engine::BandSampler sampler(surface, sites, options, writer.usual_precision);
  OutputFile file(target);
  writer.write(file, sampler);
  file.commit();
  return sampler.report();
}

}  // namespace

WriteReport write_samples(const fs::path& path, const Surface& surface, const Sites& sites,
                          const WriteOptions& options) {
  check_tolerance(extension_of(path), surface, options);
  if (std::ranges::count(io::kRasterOutputs, extension_of(path)) > 0) {
    return io::write_raster(path, surface, sites, options);
  }
  return write_as(writer_for(path), path, surface, sites, options);
}

WriteReport write_csv(std::FILE* stream, const Surface& surface, const Sites& sites,
                      const WriteOptions& options) {
  check_tolerance(kCsv.extension, surface, options);
  return write_as(kCsv, stream, surface, sites, options);
}

void write_scene(const fs::path& path, const Scene& scene) {
  OutputFile file(path);
  io::write_json(file, scene);
  file.commit();
}

void write_nurbs(const fs::path& path, const Scene& scene) {
  const std::string extension = extension_of(path);
  const bool cad = io::cad_format_of(path).has_value();
  if (extension != ".json" && extension != ".obj" && !cad) {
    throw Error(
        fmt::format("cannot write {}: NURBS are written as .json, .obj, .step or .iges", path.string()));
  }
  OutputFile file(path);
  if (cad) {
    io::write_cad(file, scene, path);
  } else {
    (extension == ".json" ? io::write_json : io::write_free_form_obj)(file, scene);
  }
  file.commit();
}

}  // namespace taut
