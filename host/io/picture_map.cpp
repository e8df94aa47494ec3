#include <algorithm>
#include <cmath>

#include "io/colours.hpp"
#include "io/parallel.hpp"
#include "io/picture.hpp"
#include "io/png_encoder.hpp"

namespace taut::io {
namespace {

/// Lights the heights from the picture's upper left. Slopes are scaled until they are those of hill country,
/// so that relief shows whatever the units of x, y and the heights.
class Hillshade {
 public:
  explicit Hillshade(const Job& job) {
    const auto step = [&](Axis axis, const Positions& positions) {
      const std::vector<double> at = job.surface().positions(axis, positions);
      return (at.back() - at.front()) / static_cast<double>(at.size());
    };
    gain_ = {step(Axis::x, job.grid()->x), step(Axis::y, job.grid()->y)};
    const double usual = std::hypot(mean_size(preview(job, Field::dx)) * gain_.x,
                                    mean_size(preview(job, Field::dy)) * gain_.y);
    constexpr double hill_slope = 0.45;
    gain_ = (usual > 0 ? hill_slope / usual : 0) * gain_;
  }

  Colour operator()(Colour ground, double dx, double dy) const {
    // In the picture's axes, with y down.
    constexpr Vector sun = {-0.5, -0.5, 0.70710678};
    constexpr Colour shadow = {28, 38, 72};
    constexpr Colour sunlight = {255, 252, 235};
    const double light = dot(unit({-gain_.x * dx, -gain_.y * dy, 1}), sun) - sun.z;
    if (std::isnan(light)) {
      return ground;
    }
    return light > 0 ? ground + 1.1 * light * (sunlight - ground)
                     : ground + light / (light - 0.62) * (shadow - ground);
  }

 private:
  static double mean_size(const std::vector<double>& values) {
    double mean = 0;
    for (const double value : values) {
      mean += std::abs(value) / static_cast<double>(values.size());
    }
    return mean;
  }

  Vector gain_;
};

}  // namespace

void write_map(OutputFile& file, Job& job, Field field) {
  const bool may_be_missing =
      job.surface().has_holes() || job.run().outside == Outside::nan || job.surface().dimension() != 1;
  const std::size_t channels = may_be_missing ? 4 : 3;
  PngEncoder encoder(file, job.width(), job.height(), channels);
  // Even a very smooth picture takes a few bits a pixel.
  file.require_room(static_cast<double>(job.size()) / 4);

  const bool relief = field == Field::value;
  const Interval range = colour_range(job, field);
  const ColourMap colours = relief ? ColourMap::relief(range) : ColourMap::for_field(range);
  const std::optional<Hillshade> shade = relief ? std::optional(Hillshade(job)) : std::nullopt;

  std::vector<std::uint8_t> pixels;
  const auto paint_row = [&](const Band& band, std::size_t j) {
    for (std::size_t k = j * band.columns; k < (j + 1) * band.columns; ++k) {
      if (const double value = band.fields[0](k); std::isfinite(value)) {
        // Opaque, if there is a fourth channel.
        pixels[(k + 1) * channels - 1] = 255;
        store(shade ? (*shade)(colours(value), band.fields[1](k), band.fields[2](k)) : colours(value),
              &pixels[k * channels]);
      }
    }
  };
  const std::vector<Field> fields = relief ? std::vector{field, Field::dx, Field::dy} : std::vector{field};
  job.for_each_band({.fields = fields, .whole_rows = true, .expansion = 2}, [&](const Band& band) {
    pixels.assign(band.size() * channels, 0);
    parallel_for(band.rows, job.run().threads, [&](std::size_t j) { paint_row(band, j); });
    encoder.write_rows(pixels);
  });
}

}  // namespace taut::io
