// Missing values: NaN in memory, and often a marker such as -9999 in a file.
#pragma once

#include <cmath>
#include <limits>
#include <optional>

namespace taut {

constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

/// Replaces a file's no-data marker with NaN.
class NoData {
 public:
  explicit NoData(std::optional<double> marker) : low_(marker.value_or(kMissing)), high_(low_) {
    // The lowest float is a common marker, and a header and its grid often round it to different digits.
    if (std::isfinite(low_) && std::abs(low_) > 1e30) {
      const double slack = std::abs(low_) * 1e-5;
      low_ -= slack;
      high_ += slack;
    }
  }

  /// The value, or NaN if it is the marker.
  [[nodiscard]] double operator()(double value) const {
    return value >= low_ && value <= high_ ? kMissing : value;
  }

 private:
  double low_;
  double high_;
};

}  // namespace taut
