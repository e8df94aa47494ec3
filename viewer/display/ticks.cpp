#include "display/ticks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace taut::viewer {

double round_step(double least) {
  const double power = std::pow(10.0, std::floor(std::log10(least)));
  for (const double factor : {1, 2, 5}) {
    if (factor * power >= least) {
      return factor * power;
    }
  }
  return 10 * power;
}

std::vector<double> ticks(Interval range, int most) {
  const double step = round_step((range.to - range.from) / most);
  std::vector<double> values;
  if (!(step > 0) || !std::isfinite(step)) {
    return values;
  }
  constexpr double kSlack = 1e-6;
  const double first = std::ceil(range.from / step - kSlack);
  for (int k = 0; k <= most && (first + k) * step <= range.to + kSlack * step; ++k) {
    values.push_back((first + k) * step);
  }
  return values;
}

std::string tick_label(double value, double step) {
  if (value == 0) {
    return "0";
  }
  if (step < 1e-4 || step >= 1e6) {
    const double digits = std::floor(std::log10(std::abs(value))) - std::floor(std::log10(step)) + 1;
    return fmt::format("{:.{}g}", value, static_cast<int>(std::clamp(digits, 1.0, 15.0)));
  }
  return fmt::format("{:.{}f}", value, std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-6))));
}

}  // namespace taut::viewer
