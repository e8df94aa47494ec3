// Any raster that GDAL reads. Values sit at the cells' centres.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <variant>

#include "base/memory.hpp"
#include "base/missing.hpp"
#include "base/text.hpp"
#include "io/input_file.hpp"
#include "io/raster/formats.hpp"
#include "io/raster/raster_library.hpp"
#include "io/raster/raster_scene.hpp"
#include "taut/error.hpp"

namespace taut::io {
namespace {

RasterFrame frame_of(const RasterInfo& info) {
  if (!info.x.empty()) {
    return {info.x, info.y, {}, info.crs};
  }
  // With no transform, cells are counted as in a matrix.
  const GeoTransform t = info.transform.value_or(GeoTransform{-0.5, 1, 0, -0.5, 0, 1});
  const double area = t[1] * t[5] - t[2] * t[4];
  if (!std::isnormal(area) || !std::isfinite(t[0] + t[3])) {
    throw Error(fmt::format("its geotransform, {}, gives the cells no size or no place", fmt::join(t, " ")));
  }
  if (t[2] == 0 && t[4] == 0) {
    return {cell_centres(t[0], t[1], info.columns), cell_centres(t[3], t[5], info.rows), {}, info.crs};
  }
  // x and y are distances from the first centre, and y takes the sign that keeps the normal up.
  const double across = std::hypot(t[1], t[4]);
  const double down = std::copysign(std::hypot(t[2], t[5]), area);
  return {cell_centres(0, across, info.columns, true),
          cell_centres(0, down, info.rows, true),
          {{t[1] / across, t[2] / down, t[0] + (t[1] + t[2]) / 2, t[4] / across, t[5] / down,
            t[3] + (t[4] + t[5]) / 2}},
          info.crs};
}

/// Opens the raster for `use`, and puts the file's name in any error. `unknown` is as in GdalInput.
void use_raster(const RasterRequest& request, const std::string& unknown,
                const std::function<void(OpenRaster&)>& use) {
  const InputFile file(request.path);
  const bool foreign = !unknown.empty();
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
std::vector<Number> read_heights(OpenRaster& raster, const RasterCrop& crop, const std::string& file) {
  const RasterInfo& info = raster.info();
  crop.require_room(file, sizeof(Number));
  // A marker is compared as the band stores it.
  const auto as_stored = [&](std::optional<double> marker) {
    const bool rounds = marker && info.fits_float && std::abs(*marker) <= std::numeric_limits<float>::max();
    return rounds ? std::optional<double>(static_cast<float>(*marker)) : marker;
  };
  const NoData unless_marker(as_stored(info.nodata));
  const NoData unless_option(as_stored(crop.options.nodata));
  const double infinite_marker = info.nodata && std::isinf(*info.nodata) ? *info.nodata : kMissing;

  std::vector<Number> heights;
  make_room(heights, crop.box.columns * crop.box.rows, "its cells");
  // Read the last row first, so that a truncated file fails before the whole array has been touched.
  heights.resize(crop.box.columns);
  raster.read({crop.box.column, crop.box.row + crop.box.rows - 1, crop.box.columns, 1}, heights.data());
  heights.resize(crop.box.columns * crop.box.rows);
  raster.read(crop.box, heights.data());
  if (info.nodata || crop.options.nodata || info.scale != 1 || info.offset != 0) {
    for (Number& height : heights) {
      const double stored = height == infinite_marker ? kMissing : unless_option(unless_marker(height));
      height = static_cast<Number>(stored * info.scale + info.offset);
    }
  }
  return heights;
}

}  // namespace

bool has_raster_header(const std::filesystem::path& path) {
  const std::string extension = extension_of(path);
  const auto is_there = [](const std::filesystem::path& header) {
    std::error_code ignored;
    return std::filesystem::is_regular_file(header, ignored);
  };
  return (extension.empty() || extension == ".dat") &&
         (is_there(std::filesystem::path(path).replace_extension(".hdr")) || is_there(path / "hdr.adf"));
}

Scene read_with_gdal(const GdalInput& input, const ReadOptions& options,
                     std::vector<std::filesystem::path>& files) {
  const std::filesystem::path& path = input.path;
  RasterInfo info;
  RasterFrame frame;
  std::optional<RasterCrop> crop;
  std::variant<std::vector<float>, std::vector<double>> heights;
  const auto is_packed = [&] { return info.scale != 1 || info.offset != 0; };
  use_raster({path, options.variable, input.confined}, input.unknown_format, [&](OpenRaster& raster) {
    info = raster.info();
    frame = frame_of(info);
    crop.emplace(frame, options);
    if (info.fits_float && !is_packed()) {
      heights = read_heights<float>(raster, *crop, path);
    } else {
      heights = read_heights<double>(raster, *crop, path);
    }
  });

  for (const std::string& note : info.notes) {
    options.notify(fmt::format("{}: {}", path.string(), note));
  }
  std::ranges::copy_if(info.files, std::back_inserter(files), [&](const std::string& other) {
    std::error_code absent;
    return !std::filesystem::equivalent(other, path, absent) && !absent;
  });
  Scene scene = std::visit([&](auto& numbers) { return crop->scene(std::move(numbers)); }, heights);
  if (info.degrees) {
    scene.set("degrees", true);
  }
  if (!info.height_unit.empty()) {
    scene.set("height_unit", info.height_unit);
  }
  keep_marker(scene, info.nodata, options);
  if (is_packed()) {
    scene.set("packing", std::vector{info.scale, info.offset});
  }
  guess_degrees(scene, path, options.notify);
  return scene;
}

RasterFrame read_gdal_frame(const GdalInput& input) {
  RasterFrame frame;
  use_raster({.path = input.path, .frame_only = true}, input.unknown_format, [&](OpenRaster& raster) {
    frame = frame_of(raster.info());
    frame.files.assign(raster.info().files.begin(), raster.info().files.end());
    frame.geotransform = raster.info().transform;
  });
  return frame;
}

}  // namespace taut::io
