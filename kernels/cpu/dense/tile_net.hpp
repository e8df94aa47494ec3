#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/jobs/basis_table.hpp"
#include "cpu/slopes/slope_estimator.hpp"

namespace taut::kernels::cpu {

/// The Hermite net under one tile of a form that stores none, made from the values a row of nodes at a time.
template <class T>
class TileNet {
 public:
  /// One row of the net, in two planes: z and dx, or dy and dxy.
  struct Planes {
    const T* values;
    const T* slopes;
  };

  /// For a tile whose columns lie in these runs. It keeps its memory from one tile to the next.
  void start(const LocalSlopes<T>& slopes, NodeValues values, bool holes, std::span<const SpanRun> runs,
             int rows_kept);

  /// Valid until a row of other nodes is asked for.
  Planes row(int index) {
    if (index / 2 != node_row_) {
      node_row_ = index / 2;
      nodes_ = estimator_.row(node_row_);
    }
    return index % 2 == 0 ? Planes{nodes_.value, nodes_.dx} : Planes{nodes_.dy, nodes_.dxy};
  }

  /// Where each run's anchor lies in the planes.
  [[nodiscard]] const int* anchors() const { return anchors_.data(); }
  [[nodiscard]] int packed_columns() const { return window_.size(); }
  /// For a caller that takes rows of nodes, in place of `row`.
  SlopeEstimator<T>& estimator() { return estimator_; }

 private:
  NodeWindow window_;
  std::optional<ValueSource<T>> source_;
  SlopeEstimator<T> estimator_;
  std::vector<int> anchors_;
  int node_row_ = -1;
  SlopeRow<T> nodes_{};
};

/// The calling thread's. A tile runs to its end on one thread, and starts no other work.
template <class T>
TileNet<T>& tile_net();

}  // namespace taut::kernels::cpu
