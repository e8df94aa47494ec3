#pragma once

#include <optional>

#include "display/colouring.hpp"

namespace taut::viewer {

/// How the model is coloured, and what is drawn with it. None of this is part of the scene.
struct DisplayOptions {
  Colouring colouring = Colouring::height;
  std::optional<Interval> range;  ///< Automatic if unset.
  bool contours = true;
  bool points = true;
  bool borders = false;
  bool net = false;
  bool grid = true;
  int contour_count = 30;  ///< At most; the spacing is a round number.
  int stripes = 14;
  bool stripes_upright = false;

  bool operator==(const DisplayOptions&) const = default;
};

}  // namespace taut::viewer
