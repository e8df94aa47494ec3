// A map with a pixel for each sample: shaded relief, or a colour map of a scalar field.
#include <algorithm>
#include <cmath>

#include "base/geometry.hpp"
#include "base/output_file.hpp"
#include "base/parallel.hpp"
#include "render/colours.hpp"
#include "render/field_range.hpp"
#include "render/picture.hpp"
#include "render/png_encoder.hpp"
#include "taut/georeference.hpp"

namespace taut::render {
namespace {

/// Lights the heights from the picture's upper left. Slopes are scaled until they are those of hill country,
/// so that relief shows whatever the units of x, y and the heights.
class Hillshade {
 public:
  explicit Hillshade(const engine::BandSampler& sampler) {
    find_steps(sampler);
    double usual = 0;
    if (const std::optional<Interval>& range = sampler.options().colour_range) {
      // Pictures that share a colour range must be lit alike, so assume hills a quarter of the picture wide.
      usual = 8 * std::abs(range->to - range->from) /
              static_cast<double>(std::max(sampler.width(), sampler.height()));
    } else {
      usual = std::hypot(mean_size(sparse_samples(sampler, Field::dx)) * std::hypot(across_.x, down_.x),
                         mean_size(sparse_samples(sampler, Field::dy)) * std::hypot(across_.y, down_.y));
    }
    constexpr double kHillSlope = 0.45;
    const double gain = usual > 0 ? kHillSlope / usual : 0;
    across_ = gain * across_;
    down_ = gain * down_;
  }

  /// How much more light a slope gets than level ground does, from -1.5 to 0.3.
  [[nodiscard]] float light(double dx, double dy) const {
    // In the picture's axes, with y down.
    constexpr float kSunAcross = -0.5;
    constexpr float kSunUp = 0.70710678F;
    const auto x = static_cast<float>(across_.x * dx + across_.y * dy);
    const auto y = static_cast<float>(down_.x * dx + down_.y * dy);
    return (kSunUp - kSunAcross * (x + y)) / std::sqrt(1 + x * x + y * y) - kSunUp;
  }

 private:
  void find_steps(const engine::BandSampler& sampler) {
    const std::vector<double> x = sampler.surface().positions(Axis::x, sampler.grid()->x);
    const std::vector<double> y = sampler.surface().positions(Axis::y, sampler.grid()->y);
    const double dx = (x.back() - x.front()) / static_cast<double>(x.size());
    const double dy = (y.back() - y.front()) / static_cast<double>(y.size());
    across_ = {dx, 0};
    down_ = {0, dy};
    const Georeference place(sampler.surface());
    if ((!place.is_plain() || !place.crs().empty()) && dx != 0 && dy != 0) {
      // A slope on the ground is lit the same whatever the shape of its pixel.
      const double side = std::sqrt(std::abs(dx * dy) * place.ground_area(x[x.size() / 2], y[y.size() / 2]));
      const auto on_map = [&](Vec3 step) {
        const auto [east, north] = place.to_map(step.x, step.y);
        return Vec3{east, north};
      };
      across_ = side * normalised(on_map(across_) - on_map({}));
      down_ = side * normalised(on_map(down_) - on_map({}));
    }
  }

  static double mean_size(const std::vector<double>& values) {
    double mean = 0;
    for (const double value : values) {
      mean += std::abs(value) / static_cast<double>(values.size());
    }
    return mean;
  }

  // Their dot products with the gradient give the rise over one pixel to the right, and one down.
  Vec3 across_{};
  Vec3 down_{};
};

/// Keeps a table for the value and one for the light, so that a pixel costs two look-ups and a blend.
class MapShader {
 public:
  MapShader(const engine::BandSampler& sampler, Field field, std::size_t channels)
      : colours_(
            (field == Field::value ? ColourMap::relief : ColourMap::for_field)(colour_range(sampler, field))),
        shade_(field == Field::value ? std::optional(Hillshade(sampler)) : std::nullopt),
        channels_(channels) {
    constexpr Colour kShadow = {28, 38, 72};
    constexpr Colour kSunlight = {255, 252, 235};
    for (std::size_t k = 0; k < tints_.size(); ++k) {
      const double light = (static_cast<double>(k) - kLevel) / kStepsAUnit;
      const double share = light > 0 ? 1.1 * light : light / (light - 0.62);
      tints_[k] = {1 - share, share * (light > 0 ? kSunlight : kShadow)};
    }
  }

  /// The field, and for relief its slopes.
  [[nodiscard]] std::vector<Field> fields(Field field) const {
    return shade_ ? std::vector{field, Field::dx, Field::dy} : std::vector{field};
  }

  /// A missing sample leaves its pixel as it is.
  void paint_row(const engine::Band& band, std::size_t row, std::uint8_t* pixel) const {
    // Stores to bytes may alias anything, so the loop reads local copies, which can stay in registers.
    const engine::Samples values = band.fields[0];
    const engine::Samples dx = band.fields[shade_ ? 1 : 0];
    const engine::Samples dy = band.fields.back();
    const std::optional<Hillshade> shade = shade_;
    const std::size_t channels = channels_;
    for (std::size_t k = row * band.columns, end = k + band.columns; k < end; ++k, pixel += channels) {
      if (const double value = values(k); std::isfinite(value)) {
        const float light = shade ? shade->light(dx(k), dy(k)) : 0;
        const Tint& tint =
            tints_[std::isnan(light) ? kLevel : static_cast<int>(kLevel + light * kStepsAUnit)];
        const Colour colour = tint.kept * colours_(value) + tint.added;
        // Opaque, if there is a fourth channel.
        pixel[channels - 1] = 255;
        store(colour, pixel);
      }
    }
  }

 private:
  static constexpr int kStepsAUnit = 512;
  static constexpr int kLevel = 3 * kStepsAUnit / 2;  // The index of level ground's tint.

  struct Tint {
    double kept = 1;
    Colour added{};
  };

  ColourMap colours_;
  std::optional<Hillshade> shade_;
  std::size_t channels_;
  std::array<Tint, 2 * kStepsAUnit> tints_;
};

}  // namespace

void write_map(OutputFile& file, engine::BandSampler& sampler, Field field) {
  const bool may_be_missing = sampler.surface().has_holes() || sampler.run().outside == Outside::nan ||
                              sampler.surface().dimension() != 1;
  const std::size_t channels = may_be_missing ? 4 : 3;
  PngEncoder encoder(file, sampler.width(), sampler.height(), channels, sampler.run().threads);
  // Even a very smooth picture takes a few bits a pixel.
  file.require_room(static_cast<double>(sampler.size()) / 4);

  const MapShader shader(sampler, field, channels);
  std::vector<std::uint8_t> pixels;
  sampler.for_each_band(
      {.fields = shader.fields(field), .whole_rows = true, .expansion = 2}, [&](const engine::Band& band) {
        pixels.assign(band.size() * channels, 0);
        parallel_for(band.rows, sampler.run().threads,
                     [&](std::size_t j) { shader.paint_row(band, j, &pixels[j * band.columns * channels]); });
        encoder.write_rows(pixels);
      });
}

}  // namespace taut::render
