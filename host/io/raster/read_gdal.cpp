// Any raster that GDAL reads. Values sit at the cells' centres.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <variant>

#include "base/memory.hpp"
#include "base/numbers.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/raster/raster.hpp"

namespace taut::io {
namespace {

RasterFrame frame_of(const RasterFacts& facts) {
  if (!facts.x.empty()) {
    return {facts.x, facts.y, {}, facts.crs};
  }
  // With no transform, cells are counted as in a matrix.
  const GeoTransform t = facts.transform.value_or(GeoTransform{-0.5, 1, 0, -0.5, 0, 1});
  const double area = t[1] * t[5] - t[2] * t[4];
  if (!std::isnormal(area) || !std::isfinite(t[0] + t[3])) {
    throw Error(fmt::format("its geotransform, {}, gives the cells no size or no place", fmt::join(t, " ")));
  }
  if (t[2] == 0 && t[4] == 0) {
    return {cell_centres(t[0], t[1], facts.columns), cell_centres(t[3], t[5], facts.rows), {}, facts.crs};
  }
  // x and y are distances from the first centre, and y takes the sign that keeps the normal up.
  const double across = std::hypot(t[1], t[4]);
  const double down = std::copysign(std::hypot(t[2], t[5]), area);
  return {cell_centres(0, across, facts.columns, true),
          cell_centres(0, down, facts.rows, true),
          {{t[1] / across, t[2] / down, t[0] + (t[1] + t[2]) / 2, t[4] / across, t[5] / down,
            t[3] + (t[4] + t[5]) / 2}},
          facts.crs};
}

/// Gives errors the file's name.
void use_raster(const RasterRequest& request, const std::function<void(OpenRaster&)>& use) {
  const InputFile file(request.path);
  const std::string extension = extension_of(request.path);
  // GRASS's .asc and ENVI's .dat share their extensions with files that taut does read itself.
  const bool foreign = !extension.empty() && std::ranges::count(input_extensions(), extension) == 0;
  const std::string unknown = fmt::format("taut does not read {} files itself; it reads {}", extension,
                                          fmt::join(input_extensions(), ", "));
  auto& gdal = load_module<RasterLibrary>(
      fmt::format("{}: {}", request.path, foreign ? unknown + ". Any other raster" : "this kind of raster"));
  bool known = false;
  try {
    known = gdal.open(request, use);
  } catch (const Error& error) {
    if (std::string_view(error.what()).starts_with(request.path)) {
      throw;
    }
    file.fail(error.what());
  } catch (const std::filesystem::filesystem_error& error) {
    file.fail(error.what());
  }
  if (!known) {
    file.fail(foreign ? unknown + ", and GDAL finds no raster in it" : "GDAL finds no raster in it");
  }
}

template <class Number>
std::vector<Number> read_heights(OpenRaster& raster, const RasterCut& cut, const std::string& file) {
  const RasterFacts& facts = raster.facts();
  cut.require_room(file, sizeof(Number));
  // A marker is compared as the band stores it.
  const auto as_stored = [&](std::optional<double> marker) {
    const bool rounds = marker && facts.fits_float && std::abs(*marker) <= std::numeric_limits<float>::max();
    return rounds ? std::optional<double>(static_cast<float>(*marker)) : marker;
  };
  const NoData unless_marker(as_stored(facts.nodata));
  const NoData unless_option(as_stored(cut.options.nodata));
  const double infinite_marker = facts.nodata && std::isinf(*facts.nodata) ? *facts.nodata : kMissing;

  std::vector<Number> heights;
  make_room(heights, cut.box.columns * cut.box.rows, "its cells");
  // The last row first: a file that was cut short then fails before its pages are touched.
  heights.resize(cut.box.columns);
  raster.read({cut.box.column, cut.box.row + cut.box.rows - 1, cut.box.columns, 1}, heights.data());
  heights.resize(cut.box.columns * cut.box.rows);
  raster.read(cut.box, heights.data());
  if (facts.nodata || cut.options.nodata || facts.scale != 1 || facts.offset != 0) {
    for (Number& height : heights) {
      const double stored = height == infinite_marker ? kMissing : unless_option(unless_marker(height));
      height = static_cast<Number>(stored * facts.scale + facts.offset);
    }
  }
  return heights;
}

}  // namespace

bool is_for_gdal(const std::filesystem::path& path) {
  const std::string extension = extension_of(path);
  const auto is_there = [](const std::filesystem::path& header) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(header, ignored);
  };
  // ENVI's values, and ArcInfo's folder, are known by their headers.
  if ((extension.empty() || extension == ".dat") &&
      (is_there(std::filesystem::path(path).replace_extension(".hdr")) || is_there(path / "hdr.adf"))) {
    return true;
  }
  return path.has_extension() && (std::ranges::count(kGdalExtensions, extension) > 0 ||
                                  std::ranges::count(input_extensions(), extension) == 0);
}

Scene read_with_gdal(const std::filesystem::path& path, const ReadOptions& options,
                     std::vector<std::filesystem::path>& files, bool confined) {
  RasterFacts facts;
  RasterFrame frame;
  std::optional<RasterCut> cut;
  std::variant<std::vector<float>, std::vector<double>> heights;
  const auto is_packed = [&] { return facts.scale != 1 || facts.offset != 0; };
  use_raster({path, options.variable, confined}, [&](OpenRaster& raster) {
    facts = raster.facts();
    frame = frame_of(facts);
    cut.emplace(frame, options);
    if (facts.fits_float && !is_packed()) {
      heights = read_heights<float>(raster, *cut, path);
    } else {
      heights = read_heights<double>(raster, *cut, path);
    }
  });

  for (const std::string& note : facts.notes) {
    options.notify(fmt::format("{}: {}", path.string(), note));
  }
  std::ranges::copy_if(facts.files, std::back_inserter(files), [&](const std::string& other) {
    std::error_code absent;
    return !std::filesystem::equivalent(other, path, absent) && !absent;
  });
  Scene scene = std::visit([&](auto& numbers) { return cut->scene(std::move(numbers)); }, heights);
  if (facts.degrees) {
    scene.set("degrees", true);
  }
  if (!facts.height_unit.empty()) {
    scene.set("height_unit", facts.height_unit);
  }
  keep_marker(scene, facts.nodata, options);
  if (is_packed()) {
    scene.set("packing", std::vector{facts.scale, facts.offset});
  }
  guess_degrees(scene, path, options.notify);
  return scene;
}

RasterFrame read_gdal_frame(const std::filesystem::path& path) {
  RasterFrame frame;
  use_raster({.path = path, .frame_only = true}, [&](OpenRaster& raster) {
    frame = frame_of(raster.facts());
    frame.files.assign(raster.facts().files.begin(), raster.facts().files.end());
    frame.geotransform = raster.facts().transform;
  });
  return frame;
}

}  // namespace taut::io
