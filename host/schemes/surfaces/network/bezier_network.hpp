#pragma once

#include "scene/keys.hpp"
#include "schemes/model.hpp"
#include "schemes/splines/polynomial.hpp"

namespace taut::scheme {

/// The curves that a `network` scene gives: `curves_x`, `curves_y` and their weights. The constructor checks
/// that they meet at their corners, and give every patch a positive denominator.
class BezierNetwork {
 public:
  BezierNetwork(const Keys& keys, int continuity);

  /// The channel of the weights.
  static constexpr int kWeight = 3;

  [[nodiscard]] int columns() const { return static_cast<int>(along_y_.points.shape()[1]); }
  [[nodiscard]] int rows() const { return static_cast<int>(along_x_.points.shape()[0]); }
  [[nodiscard]] int degree(bool along_x) const {
    return static_cast<int>((along_x ? along_x_ : along_y_).points.shape()[2]) - 1;
  }
  [[nodiscard]] bool rational() const { return rational_; }
  [[nodiscard]] const Bounds& bounds() const { return bounds_; }

  /// One channel of the curve that starts at a node, relative to `origin`. It is in homogeneous coordinates
  /// if the network is rational.
  [[nodiscard]] Polynomial curve(bool along_x, int channel, int row, int column, double origin = 0) const;

 private:
  struct CurveFamily {
    Array points;   ///< [row][column][degree + 1][3]
    Array weights;  ///< [row][column][degree + 1]
  };

  void check_corners(int row, int column) const;
  void check_denominator(int row, int column, int continuity) const;

  CurveFamily along_x_;
  CurveFamily along_y_;
  Bounds bounds_;
  bool rational_ = false;
  double max_weight_ = 1;
};

}  // namespace taut::scheme
