#include "display/level_of_detail.hpp"

#include <algorithm>
#include <cmath>

namespace taut::viewer {
namespace {

constexpr double kTargetSeconds = 1.0 / 45;

}  // namespace

LevelOfDetail LodController::interactive_level(std::size_t full_side) const {
  return {std::min(detail_.side, full_side), detail_.multisampled};
}

void LodController::record(LevelOfDetail detail, double seconds) {
  // Within this band nothing changes, since each change of side costs a new sampling.
  if (seconds > kTargetSeconds / 2 && seconds < kTargetSeconds * 1.5) {
    return;
  }
  // The cost goes with the square of the side.
  const double side = static_cast<double>(detail.side) * std::min(std::sqrt(kTargetSeconds / seconds), 1.5);
  detail_.side = std::clamp(static_cast<std::size_t>(side) / 32 * 32, kLeastSide, kMostSide);
  // Multisampling is turned off if even a coarse surface is too slow, and on again once a fine one is fast.
  if (side < 192 && seconds > kTargetSeconds) {
    detail_.multisampled = false;
  } else if (side > 768) {
    detail_.multisampled = true;
  }
}

}  // namespace taut::viewer
