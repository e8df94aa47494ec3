#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <initializer_list>

#include "base/geometry.hpp"
#include "taut/sampling.hpp"

namespace taut::io {

/// Red, green and blue in sRGB, from 0 to 255.
using Colour = Vector;

/// Colours for a field's values.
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

  /// The stops, as 0xRRGGBB, are evenly spaced over the range.
  ColourMap(Interval range, std::initializer_list<std::uint32_t> stops);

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

}  // namespace taut::io
