#include "state/pace.hpp"

#include <algorithm>
#include <cmath>

namespace taut::viewer {
namespace {

constexpr double aim = 1.0 / 45;

}  // namespace

Detail Pace::moving(std::size_t full_side) const {
  return {std::min(detail_.side, full_side), detail_.multisampled};
}

void Pace::record(Detail detail, double seconds) {
  // Within this band nothing changes, since each change of side costs a new sampling.
  if (seconds > aim / 2 && seconds < aim * 1.5) {
    return;
  }
  // The cost goes with the square of the side.
  const double side = static_cast<double>(detail.side) * std::min(std::sqrt(aim / seconds), 1.5);
  detail_.side = std::clamp(static_cast<std::size_t>(side) / 32 * 32, least_side, most_side);
  // Multisampling goes first on a machine that is slow for its pixels, and comes back last.
  if (side < 192 && seconds > aim) {
    detail_.multisampled = false;
  } else if (side > 768) {
    detail_.multisampled = true;
  }
}

}  // namespace taut::viewer
