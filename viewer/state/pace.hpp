// Trades detail for speed while the user moves things, from what the last pictures cost.
#pragma once

#include <cstddef>

namespace taut::viewer {

struct Detail {
  std::size_t side = 0;  ///< The surface has about this many samples, squared.
  bool multisampled = true;
  bool operator==(const Detail&) const = default;
};

class Pace {
 public:
  static constexpr std::size_t kLeastSide = 96;
  static constexpr std::size_t kMostSide = 4096;

  /// The detail for a picture in motion, on the way to one of `full_side` at rest.
  [[nodiscard]] Detail moving(std::size_t full_side) const;
  /// Learns from how long a picture in motion took.
  void record(Detail detail, double seconds);

 private:
  Detail detail_{512, true};
};

}  // namespace taut::viewer
