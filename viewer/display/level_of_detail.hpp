// Trades detail for speed while the user moves things, from the times of the last frames.
#pragma once

#include <cstddef>

namespace taut::viewer {

struct LevelOfDetail {
  std::size_t side = 0;  ///< The surface has about this many samples, squared.
  bool multisampled = true;
  bool operator==(const LevelOfDetail&) const = default;
};

class LodController {
 public:
  static constexpr std::size_t kLeastSide = 96;
  static constexpr std::size_t kMostSide = 4096;

  /// The level for a frame during interaction. Its side is at most `full_side`, the side at rest.
  [[nodiscard]] LevelOfDetail interactive_level(std::size_t full_side) const;
  /// Adapts to how long a frame during interaction took.
  void record(LevelOfDetail detail, double seconds);

 private:
  LevelOfDetail detail_{512, true};
};

}  // namespace taut::viewer
