// Juhász and Hoffmann, "Surface interpolation with local control by linear blending": an approximating base,
// mixed with a ruled surface whose corners, the handles, are so placed that the mix interpolates.
#pragma once

#include <array>
#include <span>

#include "schemes/grid/grid_data.hpp"
#include "schemes/surfaces/blend_base.hpp"

namespace taut::scheme {

/// The keys of a `blend` scene, checked and turned to ascend.
struct Blend {
  using Shares = std::span<const BaseAxis::Share>;

  explicit Blend(const Keys& keys);

  /// How far a node lies from the base, where the base has these shares.
  [[nodiscard]] std::array<double, 3> lift(int column, int row, Shares along_x, Shares along_y) const;
  /// A node's α. On a closed axis the first node stands for the last.
  [[nodiscard]] double alpha(int column, int row) const {
    return alphas(*data.y.node_at(row), *data.x.node_at(column));
  }

  GridData data;
  BaseAxis x;
  BaseAxis y;
  Array alphas;
  Array weights;
  bool rational;
  int continuity;
};

/// Equation (3.2): a handle lies this many lifts beyond its node.
inline double lifts_for(double alpha) { return (1 - alpha) / alpha; }

}  // namespace taut::scheme
