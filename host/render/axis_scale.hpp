#pragma once

#include <cmath>
#include <vector>

#include "render/svg.hpp"
#include "taut/sampling.hpp"

namespace taut::render {

/// From values to one coordinate of the page.
struct AxisScale {
  Interval values;
  Interval page;
  bool logarithmic = false;

  double operator()(double value) const {
    const double share = logarithmic ? std::log(value / values.from) / std::log(values.to / values.from)
                                     : (value - values.from) / (values.to - values.from);
    return std::lerp(page.from, page.to, std::isfinite(share) ? share : 0.5);
  }

  [[nodiscard]] std::vector<double> ticks() const {
    if (!logarithmic || values.to < 8 * values.from) {
      return round_ticks(values.from, values.to);
    }
    const double decades = std::log10(values.to / values.from);
    std::vector<double> ticks;
    for (auto power = std::llround(std::floor(std::log10(values.from))); std::pow(10, power) <= values.to;
         power += 1 + std::llround(decades) / 10) {
      for (const double digit : decades > 3.5 ? std::vector{1.0} : std::vector{1.0, 2.0, 5.0}) {
        const double tick = digit * std::pow(10, power);
        if (tick >= values.from * (1 - 1e-9) && tick <= values.to * (1 + 1e-9)) {
          ticks.push_back(tick);
        }
      }
    }
    return ticks;
  }
};

}  // namespace taut::render
