// GeoTIFF, Esri's ASCII grid and x, y, z lines. A sample is a cell's centre.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/numbers.hpp"
#include "base/text.hpp"
#include "engine/surface_data.hpp"
#include "io/raster/prj.hpp"
#include "io/raster/raster.hpp"
#include "io/table/spelled_band.hpp"
#include "io/writers.hpp"
#include "taut/georeference.hpp"

namespace taut::io {
namespace {

/// The number within `slack` that is shortest to write, or whose reciprocal is, as with a cell of 1/120°. A
/// grid that was worked out from its centres then has the very numbers of the raster that it was made like.
double tidied(double number, double slack) {
  for (int digits = 1; digits < std::numeric_limits<double>::digits10; ++digits) {
    const auto rounded = [digits](double value) {
      return parse_ungrouped(fmt::format("{:.{}g}", value, digits)).value_or(kMissing);
    };
    for (const double candidate : {0.0, rounded(number), digits <= 6 ? 1 / rounded(1 / number) : kMissing}) {
      if (std::abs(candidate - number) <= slack) {
        return candidate;
      }
    }
  }
  return number;
}

/// Evenly spaced centres along one axis.
struct CellAxis {
  CellAxis(const engine::BandSampler& sampler, Axis axis) {
    const Surface& surface = sampler.surface();
    const Positions& positions = axis == Axis::x ? sampler.grid()->x : sampler.grid()->y;
    const auto at = [&](std::size_t index) { return positions.nominal(index, surface.extent(axis)); };
    const auto spans = static_cast<double>(positions.size() - 1);
    first = at(0);
    last = at(positions.size() - 1);
    rounding = std::numeric_limits<double>::epsilon() * std::max(std::abs(first), std::abs(last));
    // A lone sample has a cell of the input's size.
    step = spans > 0 ? tidied((last - first) / spans, 2 * rounding / spans)
                     : surface.nodes(axis)[1] - surface.nodes(axis)[0];
    for (std::size_t k = 0; k < positions.size(); ++k) {
      // A grid that was read from text has lost some digits.
      if (!(std::abs(at(k) - first - static_cast<double>(k) * step) < 1e-3 * std::abs(step))) {
        throw Error(
            fmt::format("a raster needs distinct, evenly spaced samples, and those along {} are not; "
                        "write them as .xyz, .csv or .npy",
                        axis == Axis::x ? "x" : "y"));
      }
    }
  }

  double first;
  double last;
  double step;
  double rounding;
};

GeoTransform geotransform_of(const engine::BandSampler& sampler, const Georeference& place) {
  if (sampler.options().geotransform) {
    return *sampler.options().geotransform;
  }
  const CellAxis x(sampler, Axis::x);
  const CellAxis y(sampler, Axis::y);
  const auto corner = place.to_map(x.first - x.step / 2, y.first - y.step / 2);
  if (!place.is_rotated()) {
    return {tidied(corner.x, 2 * x.rounding), x.step, 0, tidied(corner.y, 2 * y.rounding), 0, y.step};
  }
  const Array& t = *sampler.surface().scene().find("transform")->numbers();
  GeoTransform transform = {corner.x, t(0, 0) * x.step, t(0, 1) * y.step,
                            corner.y, t(1, 0) * x.step, t(1, 1) * y.step};
  std::ranges::for_each(transform, [](double& number) { number = tidied(number, 1e-15 * std::abs(number)); });
  return transform;
}

bool is_of_heights(const engine::BandSampler& sampler) {
  return sampler.fields() == std::vector{Field::value} && sampler.surface().dimension() == 1;
}

bool may_have_gaps(const engine::BandSampler& sampler) {
  return sampler.surface().has_holes() || sampler.run().outside == Outside::nan ||
         sampler.surface().dimension() != 1;
}

/// Whether a sample that is not missing might come out as this number.
bool may_occur(const engine::BandSampler& sampler, double number) {
  const scheme::Bounds& bounds = sampler.surface().parts()[0]->info().bounds;
  // Other fields have no known range, and any small number may be a slope.
  return is_of_heights(sampler) ? number >= bounds.low[0] && number <= bounds.high[0]
                                : std::abs(number) < 9999;
}

void require_room_for_text(const OutputFile& file, const engine::BandSampler& sampler) {
  // Few numbers are spelled in less room than they are stored.
  file.require_room(sampler.bytes());
}

/// The band's fields side by side, as the plan stores them, in pieces that stay in the cache.
template <class Number>
void write_interleaved(OutputFile& file, const engine::Band& band, const GeoTiffPlan& plan,
                       std::vector<Number>& piece) {
  const std::size_t bands = plan.bands.size();
  const std::size_t step = (std::size_t{1} << 19U) / sizeof(Number) / bands;
  const auto stored = [marker = static_cast<Number>(plan.nodata.value_or(kMissing)), offset = plan.offset,
                       gain = 1 / plan.scale](Number sample) {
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

GeoTiffPlan plan_geotiff(const engine::BandSampler& sampler) {
  const Georeference place(sampler.surface());
  GeoTiffPlan plan{sampler.width(),
                   sampler.height(),
                   sampler.precision() == Precision::f64,
                   {},
                   geotransform_of(sampler, place),
                   place.crs()};
  for (const Field field : sampler.fields()) {
    for (std::size_t c = 0; c < sampler.surface().components(field); ++c) {
      plan.bands.push_back(column_name(sampler.surface(), field, c));
    }
  }
  plan.unit = sampler.fields().front() == Field::value ? place.height_unit() : "";
  if (is_of_heights(sampler)) {
    plan.scale = place.scale();
    plan.offset = place.offset();
  }
  const double marker = place.nodata().value_or(kMissing);
  const bool fits =
      plan.doubles ? !std::isnan(marker) : std::abs(marker) <= std::numeric_limits<float>::max();
  if (fits && !may_occur(sampler, marker * plan.scale + plan.offset)) {
    plan.nodata = plan.doubles ? marker : static_cast<float>(marker);
  } else if (place.nodata() || may_have_gaps(sampler)) {
    plan.nodata = kMissing;
  }
  return plan;
}

/// Returns the text of its .aux.xml, if it needs one.
std::string write_geotiff(const std::filesystem::path& path, OutputFile& file, engine::BandSampler& sampler) {
  if (std::max(sampler.width(), sampler.height()) > kMostRasterSide) {
    throw Error(
        fmt::format("a GeoTIFF has at most {} samples along an axis; write more as .npy", kMostRasterSide));
  }
  file.require_room(sampler.bytes());
  const GeoTiffPlan plan = plan_geotiff(sampler);
  auto& gdal = load_module<RasterLibrary>(path.string() + ": writing it");
  GeoTiffHead head;
  try {
    head = gdal.geotiff_head(plan);
  } catch (const Error& error) {
    throw Error(fmt::format("cannot write {}: {}", path.string(), error.what()));
  }
  file.write(head.bytes);
  file.reserve(sampler.bytes());

  const bool marks = may_have_gaps(sampler) && !std::isnan(plan.nodata.value_or(kMissing));
  const bool as_sampled = sampler.fields().size() == 1 && !marks && plan.scale == 1 && plan.offset == 0;
  std::vector<float> floats;
  std::vector<double> doubles;
  // GDAL's libraries take most of the memory. Bands of half the usual size are as quick, and smaller ones are
  // not.
  sampler.for_each_band({.fields = sampler.fields(), .expansion = 2}, [&](const engine::Band& band) {
    if (as_sampled) {
      file.write(band.fields[0].bytes());
    } else {
      plan.doubles ? write_interleaved(file, band, plan, doubles)
                   : write_interleaved(file, band, plan, floats);
    }
  });
  return head.auxiliary;
}

char* put_word(char* to, double number, Precision precision, bool ends_line) {
  to = spell(to, number, precision);
  *to = ends_line ? '\n' : ' ';
  return to + 1;
}

void write_asc(OutputFile& file, engine::BandSampler& sampler) {
  const Georeference place(sampler.surface());
  if (sampler.fields().size() != 1 || sampler.surface().components(sampler.fields()[0]) != 1 ||
      place.is_rotated()) {
    throw Error("an .asc holds one scalar field, on a grid that is not rotated; write this as .tif or .xyz");
  }
  require_room_for_text(file, sampler);
  const CellAxis x(sampler, Axis::x);
  const CellAxis y(sampler, Axis::y);
  const double dx = std::abs(x.step);
  const double dy = std::abs(y.step);
  file.print("ncols {}\nnrows {}\nxllcorner {}\nyllcorner {}\n", sampler.width(), sampler.height(),
             tidied(x.first - dx / 2, 2 * x.rounding), tidied(y.last - dy / 2, 2 * y.rounding));
  if (std::abs(dx - dy) * static_cast<double>(sampler.height()) <= 1e-9 * dy + 4 * y.rounding) {
    file.print("cellsize {}\n", dx);
  } else {
    file.print("dx {}\ndy {}\n", dx, dy);
  }
  // Heights are written unpacked, and many programs take no NaN here.
  double marker = place.nodata().value_or(-9999);
  for (const double other : {-9999.0, -3.4028234663852886e38}) {
    marker = may_occur(sampler, marker) ? other : marker;
  }
  if (place.nodata() || may_have_gaps(sampler)) {
    file.print("NODATA_value {}\n", marker);
  }
  sampler.for_each_band({sampler.fields()}, [&](const engine::Band& band) {
    spell_band(file, sampler, band, 1, [&](char* to, std::size_t k, std::size_t /*row*/, std::size_t column) {
      const double value = band.fields[0](k);
      const bool ends_line = band.column + column + 1 == sampler.width();
      return std::isnan(value) ? put_word(to, marker, Precision::f64, ends_line)
                               : put_word(to, value, sampler.precision(), ends_line);
    });
  });
}

void write_xyz(OutputFile& file, engine::BandSampler& sampler) {
  const Surface& surface = sampler.surface();
  const Georeference place(surface);
  // A point is its own x, y and z.
  const bool placed = surface.dimension() == 1 || sampler.fields().front() != Field::value;
  std::size_t cells = 2;
  std::string names = placed ? "x y" : "";
  for (const Field field : sampler.fields()) {
    for (std::size_t c = 0; c < surface.components(field); ++c, ++cells) {
      names += (names.empty() ? "" : " ") + column_name(surface, field, c);
    }
  }
  require_room_for_text(file, sampler);
  if (cells - (placed ? 0 : 2) > 3) {
    file.print("{}\n", names);
  }
  sampler.for_each_band({.fields = sampler.fields(), .expansion = 3}, [&](const engine::Band& band) {
    const std::vector<double> x = sampler.coordinates(band, Axis::x);
    const std::vector<double> y = sampler.coordinates(band, Axis::y);
    spell_band(file, sampler, band, cells, [&](char* to, std::size_t k, std::size_t row, std::size_t column) {
      if (placed) {
        const auto [east, north] = place.to_map(x[column], y[sampler.grid() != nullptr ? row : column]);
        to = put_word(put_word(to, east, Precision::f64, false), north, Precision::f64, false);
      }
      for (const engine::Samples& samples : band.fields) {
        for (std::size_t c = 0; c < samples.components; ++c) {
          to = put_word(to, samples(k, c), sampler.precision(), false);
        }
      }
      to[-1] = '\n';
      return to;
    });
  });
}

/// From the west and from the north, the one order that an .asc has.
Grid north_up(const Surface& surface, const Grid& grid) {
  const auto rises = [&](Axis axis, const Positions& at) {
    return at.size() > 0 &&
           at.nominal(0, surface.extent(axis)) < at.nominal(at.size() - 1, surface.extent(axis));
  };
  return {rises(Axis::x, grid.x) ? grid.x : grid.x.reversed(),
          rises(Axis::y, grid.y) ? grid.y.reversed() : grid.y};
}

}  // namespace

WriteReport write_raster(const std::filesystem::path& path, const Surface& surface, const Sites& sites,
                         const WriteOptions& options) {
  const std::string extension = extension_of(path);
  const bool text = extension == ".asc" || extension == ".xyz";
  if (surface.is_curve() || (surface.count() > 1 && extension != ".xyz")) {
    throw Error(fmt::format("cannot write {}: {}", path.string(),
                            surface.is_curve() ? "a curve is no raster; write it as .csv, .npy or .svg"
                                               : "a raster holds one surface; pick it with --surface I"));
  }
  const Grid* grid = std::get_if<Grid>(&sites);
  const Sites ordered = extension == ".asc" && grid != nullptr ? Sites(north_up(surface, *grid)) : sites;
  engine::BandSampler sampler(surface, ordered, options, text ? Precision::f64 : Precision::f32);
  if (extension != ".xyz") {
    sampler.require_grid("a raster");
  }
  OutputFile file(path);
  std::optional<PrjOutput> prj;
  std::optional<OutputFile> auxiliary;
  if (text) {
    prj.emplace(path, Georeference(surface).crs(), options.run.notify);
    (extension == ".asc" ? write_asc : write_xyz)(file, sampler);
  } else if (const std::string xml = write_geotiff(path, file, sampler); !xml.empty()) {
    auxiliary.emplace(path.string() + ".aux.xml").write(xml);
  }

  file.commit();
  for (const std::string_view suffix : kSideSuffixes) {
    std::error_code absent;
    std::filesystem::remove(std::filesystem::path(path) += suffix, absent);
  }
  if (prj) {
    prj->commit();
  }
  if (auxiliary) {
    auxiliary->commit();
  }
  return sampler.report();
}

}  // namespace taut::io
