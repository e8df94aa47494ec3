// One scalar field on a grid as a table with axis headers, and anything else as a row for each sample.
#include <algorithm>

#include "base/output_file.hpp"
#include "io/sample_text.hpp"
#include "io/table/formats.hpp"
#include "taut/georeference.hpp"

namespace taut::io {
namespace {

/// Room for the coordinates of a band's samples.
constexpr std::size_t kTextExpansion = 3;

void write_table_header(OutputFile& file, const engine::BandSampler& sampler) {
  constexpr std::size_t kPieceSize = 4096;
  file.write("y\\x");
  for (engine::Band part; part.column < sampler.width(); part.column += kPieceSize) {
    part.columns = std::min(kPieceSize, sampler.width() - part.column);
    for (const double x : sampler.coordinates(part, Axis::x)) {
      file.print(",{}", x);
    }
  }
  file.write("\n");
}

void write_table(OutputFile& file, engine::BandSampler& sampler) {
  write_table_header(file, sampler);
  sampler.for_each_band(
      {.fields = sampler.fields(), .expansion = kTextExpansion}, [&](const engine::Band& band) {
        const std::vector<double> y = sampler.coordinates(band, Axis::y);
        write_band_as_text(file, sampler, band, 2,
                           [&](char* to, std::size_t k, std::size_t row, std::size_t column) {
                             if (band.column + column == 0) {
                               to = put_number(to, y[row], ',');
                             }
                             to = put_number(to, band.fields[0](k), ',', sampler.precision());
                             if (band.column + column + 1 == sampler.width()) {
                               to[-1] = '\n';
                             }
                             return to;
                           });
      });
}

void write_rows(OutputFile& file, engine::BandSampler& sampler) {
  const Surface& surface = sampler.surface();
  const Georeference earth(surface);
  file.print("{}x{}", surface.count() > 1 ? "surface," : "", surface.is_curve() ? "" : ",y");
  std::size_t cells = 3;
  for (const Field field : sampler.fields()) {
    for (std::size_t c = 0; c < surface.components(field); ++c, ++cells) {
      file.print(",{}", column_name(surface, field, c));
    }
  }
  file.write("\n");

  sampler.for_each_band(
      {.fields = sampler.fields(), .expansion = kTextExpansion}, [&](const engine::Band& band) {
        const std::vector<double> x = sampler.coordinates(band, Axis::x);
        const std::vector<double> y =
            surface.is_curve() ? std::vector<double>() : sampler.coordinates(band, Axis::y);
        write_band_as_text(
            file, sampler, band, cells, [&](char* to, std::size_t k, std::size_t row, std::size_t column) {
              if (surface.count() > 1) {
                to = put_number(to, static_cast<double>(band.surface), ',');
              }
              if (y.empty()) {
                to = put_number(to, x[column], ',');
              } else {
                Georeference::Point place{x[column], y[sampler.grid() != nullptr ? row : column]};
                place = earth.is_rotated() ? earth.to_map(place.x, place.y) : place;
                to = put_number(put_number(to, place.x, ','), place.y, ',');
              }
              for (const engine::Samples& samples : band.fields) {
                for (std::size_t c = 0; c < samples.components; ++c) {
                  to = put_number(to, samples(k, c), ',', sampler.precision());
                }
              }
              to[-1] = '\n';
              return to;
            });
      });
}

}  // namespace

void write_csv(OutputFile& file, engine::BandSampler& sampler) {
  const Surface& surface = sampler.surface();
  require_room_for_text(file, sampler);
  const bool table = sampler.grid() != nullptr && !surface.is_curve() && surface.count() == 1 &&
                     sampler.fields().size() == 1 && surface.components(sampler.fields()[0]) == 1 &&
                     !Georeference(surface).is_rotated();
  if (table) {
    write_table(file, sampler);
  } else {
    write_rows(file, sampler);
  }
}

}  // namespace taut::io
