// GeoTIFF. GDAL makes the header, and the samples are streamed after it.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "base/missing.hpp"
#include "base/output_file.hpp"
#include "io/raster/formats.hpp"
#include "io/raster/raster_library.hpp"
#include "io/raster/raster_output.hpp"
#include "io/sample_text.hpp"
#include "taut/georeference.hpp"

namespace taut::io {
namespace {

GeoTransform geotransform_of(const engine::BandSampler& sampler, const Georeference& place) {
  if (sampler.options().geotransform) {
    return *sampler.options().geotransform;
  }
  const CellAxis x(sampler, Axis::x);
  const CellAxis y(sampler, Axis::y);
  const auto corner = place.to_map(x.first - x.step / 2, y.first - y.step / 2);
  if (!place.is_rotated()) {
    return {simplest_near(corner.x, 2 * x.rounding), x.step, 0,
            simplest_near(corner.y, 2 * y.rounding), 0,      y.step};
  }
  const Array& t = *sampler.surface().scene().find("transform")->numbers();
  GeoTransform transform = {corner.x, t(0, 0) * x.step, t(0, 1) * y.step,
                            corner.y, t(1, 0) * x.step, t(1, 1) * y.step};
  std::ranges::for_each(transform,
                        [](double& number) { number = simplest_near(number, 1e-15 * std::abs(number)); });
  return transform;
}

/// Writes the band's fields interleaved by pixel, with the file's scale, offset and marker, in pieces that
/// fit the cache.
template <class Number>
void write_interleaved(OutputFile& file, const engine::Band& band, const GeoTiffLayout& layout,
                       std::vector<Number>& piece) {
  const std::size_t bands = layout.bands.size();
  const std::size_t step = (std::size_t{1} << 19U) / sizeof(Number) / bands;
  const auto stored = [marker = static_cast<Number>(layout.nodata.value_or(kMissing)), offset = layout.offset,
                       gain = 1 / layout.scale](Number sample) {
    const auto packed = static_cast<Number>((sample - offset) * gain);
    return std::isnan(sample) ? marker : packed;
  };
  for (std::size_t first = 0; first < band.size(); first += step) {
    const std::size_t count = std::min(step, band.size() - first);
    piece.resize(count * bands);
    Number* to = piece.data();
    for (const engine::Samples& samples : band.fields) {
      const Number* from = static_cast<const Number*>(samples.data) + first * samples.components;
      if (samples.components == bands) {
        std::transform(from, from + piece.size(), to, stored);
        continue;
      }
      for (std::size_t c = 0; c < samples.components; ++c, ++to) {
        for (std::size_t k = 0; k < count; ++k) {
          to[k * bands] = stored(from[k * samples.components + c]);
        }
      }
    }
    file.write({reinterpret_cast<const char*>(piece.data()), piece.size() * sizeof(Number)});
  }
}

GeoTiffLayout geotiff_layout(const engine::BandSampler& sampler) {
  const Georeference place(sampler.surface());
  GeoTiffLayout layout{sampler.width(),
                       sampler.height(),
                       sampler.precision() == Precision::f64,
                       {},
                       geotransform_of(sampler, place),
                       place.crs()};
  for (const Field field : sampler.fields()) {
    for (std::size_t c = 0; c < sampler.surface().components(field); ++c) {
      layout.bands.push_back(column_name(sampler.surface(), field, c));
    }
  }
  layout.unit = sampler.fields().front() == Field::value ? place.height_unit() : "";
  if (is_of_heights(sampler)) {
    layout.scale = place.scale();
    layout.offset = place.offset();
  }
  const double marker = place.nodata().value_or(kMissing);
  const bool fits =
      layout.doubles ? !std::isnan(marker) : std::abs(marker) <= std::numeric_limits<float>::max();
  if (fits && !may_occur(sampler, marker * layout.scale + layout.offset)) {
    layout.nodata = layout.doubles ? marker : static_cast<float>(marker);
  } else if (place.nodata() || may_have_gaps(sampler)) {
    layout.nodata = kMissing;
  }
  return layout;
}

/// Returns the text of its .aux.xml, if it needs one.
std::string write_tiff_contents(const std::filesystem::path& path, OutputFile& file,
                                engine::BandSampler& sampler) {
  if (std::max(sampler.width(), sampler.height()) > kMostRasterSide) {
    throw Error(
        fmt::format("a GeoTIFF has at most {} samples along an axis; write more as .npy", kMostRasterSide));
  }
  file.require_room(sampler.bytes());
  const GeoTiffLayout layout = geotiff_layout(sampler);
  auto& gdal = load_module<RasterLibrary>(path.string() + ": writing it");
  GeoTiffHeader head;
  try {
    head = gdal.geotiff_header(layout);
  } catch (const Error& error) {
    throw Error(fmt::format("cannot write {}: {}", path.string(), error.what()));
  }
  file.write(head.bytes);
  file.reserve(sampler.bytes());

  const bool marks = may_have_gaps(sampler) && !std::isnan(layout.nodata.value_or(kMissing));
  const bool as_sampled = sampler.fields().size() == 1 && !marks && layout.scale == 1 && layout.offset == 0;
  std::vector<float> floats;
  std::vector<double> doubles;
  // GDAL's libraries already take much memory, so bands are half the usual size. Smaller ones would be
  // slower.
  sampler.for_each_band({.fields = sampler.fields(), .expansion = 2}, [&](const engine::Band& band) {
    if (as_sampled) {
      file.write(band.fields[0].bytes());
    } else if (layout.doubles) {
      write_interleaved(file, band, layout, doubles);
    } else {
      write_interleaved(file, band, layout, floats);
    }
  });
  return head.auxiliary;
}

}  // namespace

WriteReport write_geotiff(const std::filesystem::path& path, const Surface& surface, const Sites& sites,
                          const WriteOptions& options) {
  require_one_surface(path, surface);
  engine::BandSampler sampler(surface, sites, options, Precision::f32);
  sampler.require_grid("a raster");
  OutputFile file(path);
  std::optional<OutputFile> auxiliary;
  if (const std::string xml = write_tiff_contents(path, file, sampler); !xml.empty()) {
    auxiliary.emplace(path.string() + ".aux.xml").write(xml);
  }
  commit_raster(file);
  if (auxiliary) {
    auxiliary->commit();
  }
  return sampler.report();
}

}  // namespace taut::io
