#pragma once

#include <array>
#include <cmath>

#include "core/forms/span_coord.hpp"
#include "schemes/surfaces/three_point/interpolant.hpp"

namespace taut::scheme {

/// A parameter is searched for by its logarithm, up to this many decades either side of 1.
constexpr int kConvexDecades = 3;

/// The logarithm of the candidate of this rank: 0, then ever further from 0 on alternate sides.
inline double ranked_logarithm(int rank, int per_decade) {
  const int steps = (rank + 1) / 2;
  return (rank % 2 == 0 ? steps : -steps) / static_cast<double>(per_decade);
}

/// The curvature of a `three-point` surface at one place, as one axis's parameter varies and the other's is
/// held. Numerator and denominator are linear in it, so each trial is a few products.
class CurvatureProbe {
 public:
  /// `axis` is 0 if α varies, and 1 if β does.
  CurvatureProbe(const GridData& data, std::array<kernels::SpanCoord, 2> coords, int axis, double held);

  /// The sign of the Gaussian curvature K, or 0 if K is within rounding of 0.
  [[nodiscard]] int sign(double parameter) const;

 private:
  using SecondOrderJet = kernels::Jet<double, 2>;

  int dimension_;
  double noise_ = 0;
  /// At parameters 0 and 1: each channel, and then the denominator.
  std::array<std::array<SecondOrderJet, 4>, 2> jets_{};
};

}  // namespace taut::scheme
