// Colour ramps, for the pictures that taut writes and for the viewer.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "base/geometry.hpp"
#include "taut/sampling.hpp"

namespace taut::render {

/// Red, green and blue in sRGB, from 0 to 255.
using Colour = Vec3;

/// A piecewise linear gradient through two or more evenly spaced stops.
class ColourRamp {
 public:
  /// The stops, as 0xRRGGBB, must outlive the ramp.
  explicit constexpr ColourRamp(std::span<const std::uint32_t> stops) : stops_(stops) {}

  [[nodiscard]] std::size_t stop_count() const { return stops_.size(); }
  /// The colour at a fraction of the way along, which is clamped to [0, 1]. NaN counts as 0.
  [[nodiscard]] Colour at(double fraction) const;

 private:
  std::span<const std::uint32_t> stops_;
};

namespace ramps {

// For pictures on a white page.
extern const ColourRamp kRelief;      ///< Lowland green to snow.
extern const ColourRamp kSequential;  ///< Dark purple through green to yellow.
extern const ColourRamp kDiverging;   ///< Blue through white to red.

// For the viewer, whose dark backdrop needs lighter ends. Each rises steadily in lightness, toward its end or
// its middle, so that it still reads in greyscale.
extern const ColourRamp kBlueGreenYellow;
extern const ColourRamp kPurpleOrangeYellow;
extern const ColourRamp kBrightDiverging;

}  // namespace ramps

/// Colours for a field's values: a ramp, stretched over a range and tabulated.
class ColourMap {
 public:
  /// Lowland green to snow.
  static ColourMap relief(Interval range);
  /// Blue through white to red if the range holds both signs, and dark to light otherwise.
  static ColourMap for_field(Interval range);

  /// For a finite value. Those beyond the range take its ends' colours.
  Colour operator()(double value) const {
    return table_[static_cast<int>(std::clamp((value - middle_) * scale_ + kSteps / 2.0, 0.0, kSteps - 1.0))];
  }

 private:
  static constexpr std::size_t kSteps = 1024;

  ColourMap(Interval range, const ColourRamp& ramp);

  double middle_;
  double scale_;
  std::array<Colour, kSteps> table_;
};

/// Stores red, green and blue.
inline void store(Colour colour, std::uint8_t* pixel) {
  pixel[0] = static_cast<std::uint8_t>(std::min(colour.x, 255.0));
  pixel[1] = static_cast<std::uint8_t>(std::min(colour.y, 255.0));
  pixel[2] = static_cast<std::uint8_t>(std::min(colour.z, 255.0));
}

}  // namespace taut::render
