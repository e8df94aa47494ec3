#include "state/pace.hpp"

#include <algorithm>
#include <cmath>

namespace taut::viewer {
namespace {

constexpr double kAim = 1.0 / 45;

}  // namespace

Detail Pace::moving(std::size_t full_side) const {
  return {std::min(detail_.side, full_side), detail_.multisampled};
}

void Pace::record(Detail detail, double seconds) {
  // Within this band nothing changes, since each change of side costs a new sampling.
  if (seconds > kAim / 2 && seconds < kAim * 1.5) {
    return;
  }
  // The cost goes with the square of the side.
  const double side = static_cast<double>(detail.side) * std::min(std::sqrt(kAim / seconds), 1.5);
  detail_.side = std::clamp(static_cast<std::size_t>(side) / 32 * 32, kLeastSide, kMostSide);
  // Multisampling goes first on a machine that is slow for its pixels, and comes back last.
  if (side < 192 && seconds > kAim) {
    detail_.multisampled = false;
  } else if (side > 768) {
    detail_.multisampled = true;
  }
}

}  // namespace taut::viewer
