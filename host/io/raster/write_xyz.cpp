// A line of x, y and the fields for each sample.
#include <fmt/format.h>

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

#include "base/output_file.hpp"
#include "io/raster/formats.hpp"
#include "io/raster/prj.hpp"
#include "io/raster/raster_output.hpp"
#include "io/sample_text.hpp"
#include "taut/georeference.hpp"

namespace taut::io {
namespace {

void write_xyz_lines(OutputFile& file, engine::BandSampler& sampler) {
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
    write_band_as_text(
        file, sampler, band, cells, [&](char* to, std::size_t k, std::size_t row, std::size_t column) {
          if (placed) {
            const auto [east, north] = place.to_map(x[column], y[sampler.grid() != nullptr ? row : column]);
            to = put_number(put_number(to, east, ' '), north, ' ');
          }
          for (const engine::Samples& samples : band.fields) {
            for (std::size_t c = 0; c < samples.components; ++c) {
              to = put_number(to, samples(k, c), ' ', sampler.precision());
            }
          }
          to[-1] = '\n';
          return to;
        });
  });
}

}  // namespace

WriteReport write_xyz(const std::filesystem::path& path, const Surface& surface, const Sites& sites,
                      const WriteOptions& options) {
  refuse_curves(path, surface);
  engine::BandSampler sampler(surface, sites, options, Precision::f64);
  OutputFile file(path);
  PrjOutput prj(path, Georeference(surface).crs(), options.run.notify);
  write_xyz_lines(file, sampler);
  commit_raster(file);
  prj.commit();
  return sampler.report();
}

}  // namespace taut::io
