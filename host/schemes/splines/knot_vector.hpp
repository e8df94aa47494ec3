// The degree and the knots of a NURBS along one axis.
#pragma once

#include <vector>

#include "scene/keys.hpp"
#include "schemes/grid/axis.hpp"

namespace taut::scheme {

constexpr int kMaxDegree = kernels::kMaxOrder - 1;

struct KnotVector {
  std::vector<double> knots;
  int degree;
  NodeAxis breaks;

  [[nodiscard]] kernels::Basis basis() const;
  /// The order of continuity at the inner knot of highest multiplicity.
  [[nodiscard]] int continuity() const;
};

/// For `count` control points. Absent knots are even on [0, 1] and clamped. An absent degree follows from the
/// knots, or is 3 at most.
KnotVector read_knots(const Keys& keys, bool along_x, bool curve, int count);

}  // namespace taut::scheme
