// Esri's ASCII grid.
#include <fmt/format.h>

#include <cmath>
#include <cstddef>
#include <filesystem>
#include <variant>

#include "base/output_file.hpp"
#include "io/raster/formats.hpp"
#include "io/raster/prj.hpp"
#include "io/raster/raster_output.hpp"
#include "io/sample_text.hpp"
#include "taut/georeference.hpp"

namespace taut::io {
namespace {

void write_asc_grid(OutputFile& file, engine::BandSampler& sampler) {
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
             simplest_near(x.first - dx / 2, 2 * x.rounding), simplest_near(y.last - dy / 2, 2 * y.rounding));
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
    write_band_as_text(file, sampler, band, 1,
                       [&](char* to, std::size_t k, std::size_t /*row*/, std::size_t column) {
                         const double value = band.fields[0](k);
                         const char end = band.column + column + 1 == sampler.width() ? '\n' : ' ';
                         return std::isnan(value) ? put_number(to, marker, end)
                                                  : put_number(to, value, end, sampler.precision());
                       });
  });
}

/// The grid ordered from west to east and from north to south, as an .asc must be.
Grid north_up(const Surface& surface, const Grid& grid) {
  const auto rises = [&](Axis axis, const Positions& at) {
    return at.size() > 0 &&
           at.nominal(0, surface.extent(axis)) < at.nominal(at.size() - 1, surface.extent(axis));
  };
  return {rises(Axis::x, grid.x) ? grid.x : grid.x.reversed(),
          rises(Axis::y, grid.y) ? grid.y.reversed() : grid.y};
}

}  // namespace

WriteReport write_asc(const std::filesystem::path& path, const Surface& surface, const Sites& sites,
                      const WriteOptions& options) {
  require_one_surface(path, surface);
  const Grid* grid = std::get_if<Grid>(&sites);
  const Sites ordered = grid != nullptr ? Sites(north_up(surface, *grid)) : sites;
  engine::BandSampler sampler(surface, ordered, options, Precision::f64);
  sampler.require_grid("a raster");
  OutputFile file(path);
  PrjOutput prj(path, Georeference(surface).crs(), options.run.notify);
  write_asc_grid(file, sampler);
  commit_raster(file);
  prj.commit();
  return sampler.report();
}

}  // namespace taut::io
