// Round numbers for axes, the colour bar and contour lines.
#pragma once

#include <string>
#include <vector>

#include "taut/sampling.hpp"

namespace taut::viewer {

/// The least of 1, 2 and 5 times a power of ten that is at least `least`.
double round_step(double least);

/// At most about `most` round numbers within a range.
std::vector<double> ticks(Interval range, int most);

/// A number with just the digits that tell it from its neighbours `step` away.
std::string tick_label(double value, double step);

}  // namespace taut::viewer
