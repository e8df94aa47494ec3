#pragma once

#include <array>
#include <cmath>

#include "core/span_coord.hpp"
#include "schemes/surfaces/three_point.hpp"

namespace taut::scheme {

/// A parameter is searched for by its logarithm, up to this many decades either side of 1.
constexpr int kConvexDecades = 3;

/// The candidate of this rank, at so many a decade: 0, then ever further from it on alternate sides.
inline double ranked_logarithm(int rank, int per_decade) {
  const int steps = (rank + 1) / 2;
  return (rank % 2 == 0 ? steps : -steps) / static_cast<double>(per_decade);
}

/// The curvature of a `three-point` surface at one place, as one axis's parameter varies and the other's is
/// held. Numerator and denominator are linear in it, so each trial is a few products.
class ConvexProbe {
 public:
  /// `axis` is 0 if α varies, and 1 if β does.
  ConvexProbe(const GridData& data, std::array<kernels::SpanCoord, 2> places, int axis, double held);

  /// That of K, or 0 if that is within rounding.
  [[nodiscard]] int sign(double parameter) const;

 private:
  using Jet = kernels::Jet<double, 2>;

  int dimension_;
  double noise_ = 0;
  std::array<std::array<Jet, 4>, 2> jets_{};  ///< At 0 and at 1: each channel, and then the denominator.
};

}  // namespace taut::scheme
