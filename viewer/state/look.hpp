// How the model is coloured, and what is drawn with it. None of this is part of the scene.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "state/survey.hpp"

namespace taut::viewer {

enum class Colouring : std::uint8_t { height, slope, gaussian, mean, curvature, overshoot, zebra, plain };

struct ColouringInfo {
  Colouring colouring;
  const char* name;   ///< On the command line.
  const char* title;  ///< In the window.
  /// Evenly spaced colours, as 0xRRGGBB; empty where there is nothing to put on a colour bar.
  std::span<const std::uint32_t> palette;
  std::optional<Field> field;  ///< If the engine computes it.
  bool centred = false;        ///< Its sign matters, so 0 belongs in the middle of the range.
};

std::span<const ColouringInfo> colourings();
const ColouringInfo& info(Colouring colouring);
bool applies(Colouring colouring, const Model& model);

/// The colour at a share of the way along a palette, in sRGB from 0 to 1.
glm::vec3 palette_colour(std::span<const std::uint32_t> palette, double share);

/// The quantity that a colouring shows, at every pairing of a u and a v. Slopes are in degrees.
std::vector<double> quantity(Colouring colouring, const Part& part, Steps us, Steps vs);

/// A range that shows the quantity well: all of it, except for the spikes of curvature at creases and poles.
Interval automatic_range(Colouring colouring, const Model& model, const Survey& lattices);

struct Look {
  Colouring colouring = Colouring::height;
  std::optional<Interval> range;  ///< Automatic if unset.
  bool contours = true;
  bool points = true;
  bool borders = false;
  bool net = false;
  bool floor = true;
  int contour_count = 30;  ///< At most; the spacing is a round number.
  int stripes = 14;
  bool stripes_upright = false;

  bool operator==(const Look&) const = default;
};

}  // namespace taut::viewer
