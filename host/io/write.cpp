// Chooses a writer by a file's extension.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <system_error>
#include <vector>

#include "base/output_file.hpp"
#include "base/text.hpp"
#include "io/array/formats.hpp"
#include "io/json/formats.hpp"
#include "io/mesh/formats.hpp"
#include "io/raster/formats.hpp"
#include "io/spline/formats.hpp"
#include "io/table/formats.hpp"
#include "render/picture.hpp"
#include "taut/error.hpp"

namespace taut {
namespace {

namespace fs = std::filesystem;

/// Adapts a writer that fills one file. `kPrecision` is the format's default, and `Target` a path or a
/// stream.
template <void (&kWrite)(OutputFile&, engine::BandSampler&), Precision kPrecision, class Target = fs::path>
WriteReport one_file(const Target& target, const Surface& surface, const Sites& sites,
                     const WriteOptions& options) {
  engine::BandSampler sampler(surface, sites, options, kPrecision);
  OutputFile file(target);
  kWrite(file, sampler);
  file.commit();
  return sampler.report();
}

struct SampleFormat {
  std::string_view extension;
  WriteReport (*write)(const fs::path&, const Surface&, const Sites&, const WriteOptions&);
  bool is_mesh = false;  ///< It stores each sample's position, so a tolerance may choose them.
};

constexpr SampleFormat kSampleFormats[] = {
    {".csv", one_file<io::write_csv, Precision::f64>},
    {".npy", one_file<io::write_npy, Precision::f32>},
    {".npz", one_file<io::write_npz, Precision::f32>},
    {".png", one_file<render::write_picture, Precision::f32>},
    {".ply", one_file<io::write_ply, Precision::f32>, true},
    {".obj", one_file<io::write_obj, Precision::f64>, true},
    {".stl", one_file<io::write_stl, Precision::f32>, true},
    {".glb", one_file<io::write_glb, Precision::f32>, true},
    {".vtk", one_file<io::write_vtk, Precision::f32>, true},
    {".svg", one_file<render::write_svg, Precision::f64>},
    {".tif", io::write_geotiff},
    {".tiff", io::write_geotiff},
    {".asc", io::write_asc},
    {".xyz", io::write_xyz},
};

struct NurbsFormat {
  std::string_view extension;
  void (*write)(OutputFile&, const Scene&);
  bool assumes_mm = false;  ///< It must state a unit, and takes mm if the scene has none.
};

constexpr NurbsFormat kNurbsFormats[] = {
    {".json", io::write_json},      {".obj", io::write_free_form_obj}, {".step", io::write_step, true},
    {".stp", io::write_step, true}, {".iges", io::write_iges, true},   {".igs", io::write_iges, true},
};

const SampleFormat& sample_format_of(const fs::path& path) {
  const auto* format = std::ranges::find(kSampleFormats, extension_of(path), &SampleFormat::extension);
  if (format == std::end(kSampleFormats)) {
    std::array<std::string_view, std::size(kSampleFormats)> known;
    std::ranges::transform(kSampleFormats, known.begin(), &SampleFormat::extension);
    throw Error(fmt::format("cannot write {}: the extension picks the format, and samples are written as {}",
                            path.string(), fmt::join(known, ", ")));
  }
  return *format;
}

const NurbsFormat& nurbs_format_of(const fs::path& path) {
  const auto* format = std::ranges::find(kNurbsFormats, extension_of(path), &NurbsFormat::extension);
  if (format == std::end(kNurbsFormats)) {
    throw Error(
        fmt::format("cannot write {}: NURBS are written as .json, .obj, .step or .iges", path.string()));
  }
  return *format;
}

/// An array or a map cannot hold the uneven positions that a tolerance chooses.
void check_tolerance(std::string_view extension, const Surface& surface, const WriteOptions& options) {
  const bool points = surface.dimension() == 3 && options.fields == std::vector{Field::value};
  const bool view = extension == ".png" && (surface.count() > 1 || points);
  if (!options.tolerance || view) {
    return;
  }
  std::vector<std::string_view> meshes;
  for (const SampleFormat& format : kSampleFormats) {
    if (format.is_mesh) {
      meshes.push_back(format.extension);
    }
  }
  if (std::ranges::count(meshes, extension) == 0) {
    throw Error(fmt::format("a tolerance serves only a mesh ({}) or a .png of one; give a size instead",
                            fmt::join(meshes, ", ")));
  }
}

}  // namespace

void check_not_an_input(const fs::path& output, std::span<const fs::path> inputs) {
  for (const fs::path& input : inputs) {
    if (std::error_code absent; fs::equivalent(input, output, absent)) {
      throw FileError(
          fmt::format("{} is an input, and will not be overwritten; choose another output", output.string()));
    }
  }
}

WriteReport write_samples(const fs::path& path, const Surface& surface, const Sites& sites,
                          const WriteOptions& options) {
  check_tolerance(extension_of(path), surface, options);
  return sample_format_of(path).write(path, surface, sites, options);
}

WriteReport write_csv(std::FILE* stream, const Surface& surface, const Sites& sites,
                      const WriteOptions& options) {
  check_tolerance(".csv", surface, options);
  return one_file<io::write_csv, Precision::f64>(stream, surface, sites, options);
}

void write_scene(const fs::path& path, const Scene& scene) {
  OutputFile file(path);
  io::write_json(file, scene);
  file.commit();
}

void write_nurbs(const fs::path& path, const Scene& scene) {
  const NurbsFormat& format = nurbs_format_of(path);
  OutputFile file(path);
  format.write(file, scene);
  file.commit();
}

void export_surface(const fs::path& path, const Surface& surface, const NurbsOptions& options,
                    const std::string& unit) {
  const NurbsFormat& format = nurbs_format_of(path);
  write_nurbs(path, io::nurbs_for_export(surface, options, unit, format.assumes_mm));
}

void export_nurbs(const fs::path& path, const Scene& scene, const NurbsOptions& options,
                  const std::string& unit) {
  export_surface(path, Surface(scene), options, unit);
}

}  // namespace taut
