#pragma once

#include <array>
#include <span>

#include "schemes/grid/grid_data.hpp"
#include "schemes/surfaces/blend/base_axis.hpp"

namespace taut::scheme {

/// The keys of a `blend` scene, validated and flipped so that both axes ascend.
struct BlendData {
  using NodeWeights = std::span<const BaseAxis::NodeWeight>;

  explicit BlendData(const Keys& keys);

  /// The node minus the point of the base that has these basis weights.
  [[nodiscard]] std::array<double, 3> offset(int column, int row, NodeWeights along_x,
                                             NodeWeights along_y) const;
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

/// Equation (3.2): a handle is its node plus this factor times the node's offset from the base.
inline double offset_factor(double alpha) { return (1 - alpha) / alpha; }

}  // namespace taut::scheme
