// Evenly spaced samples, as people ask for them: by a size, a step or a scale, over the domain or a window.
#pragma once

#include <cstddef>
#include <vector>

#include "taut/surface.hpp"

namespace taut {

/// Each list is empty, or has an entry for x and one for y. A single entry serves both.
struct Lattice {
  std::vector<std::size_t> size;
  std::vector<double> step;  ///< In the units of the first surface's axes. Used if there is no size.
  double scale = 8;          ///< Samples for each interval between nodes. Used if there is neither.
  /// Only this part of the domain. For a rotated raster it is a box on the map.
  std::vector<Interval> window;

  /// Throws an Error if there is a step and the surfaces have different domains. `on` does not check this,
  /// and measures the step on the first surface.
  void check(const Surface& surface) const;
  /// In the surface's own orientation.
  [[nodiscard]] Grid on(const Surface& surface) const;
  /// A scale that gives about a million samples, which is enough to measure a surface by.
  [[nodiscard]] double scale_to_measure(const Surface& surface) const;
};

}  // namespace taut
