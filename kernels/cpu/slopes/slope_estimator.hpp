// Makes the slopes of a grid's nodes a row at a time, in the cache. It serves the tiles that sample straight
// from the values, and the schemes that store a net.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "core/fields.hpp"
#include "core/forms/local_slopes.hpp"
#include "core/memory/buffer.hpp"
#include "cpu/slopes/node_window.hpp"
#include "cpu/slopes/slope_rows.hpp"

namespace taut::kernels::cpu {

/// Where an estimator finds one channel's values, and any derivatives that it need not estimate.
template <class T>
class NodeSource {
 public:
  NodeSource(FieldSet its_given, bool its_holes) : given(its_given), holes(its_holes) {}
  virtual ~NodeSource() = default;

  /// The values, or a derivative that is given, packed as in the window.
  virtual void load(int term, int row, const NodeWindow& window, T* to) = 0;

  FieldSet given;
  bool holes;
};

/// Heights, of which nothing else is given.
template <class T>
class ValueSource final : public NodeSource<T> {
 public:
  ValueSource(const LocalSlopes<T>& slopes, NodeValues values, bool has_holes)
      : NodeSource<T>(0, has_holes), slopes_(slopes), values_(values) {}

  void load(int term, int row, const NodeWindow& window, T* to) override;

 private:
  const LocalSlopes<T>& slopes_;
  NodeValues values_;
  int last_row_ = -1;
};

/// One row of nodes, packed as in a window. A missing node is NaN throughout.
template <class T>
struct SlopeRow {
  const T* value;
  const T* dx;
  const T* dy;
  const T* dxy;
};

template <class T>
class SlopeEstimator {
 public:
  /// It refers to all three. It keeps its memory from one start to the next, and `rows_kept` rows of slopes.
  void start(const LocalSlopes<T>& slopes, NodeSource<T>& source, const NodeWindow& window, int rows_kept);

  /// Rows may come in any order, but neighbours share their work. A row stays valid for as long as only those
  /// nearer to it than `rows_kept` are asked for.
  SlopeRow<T> row(int j);
  /// Leaves the making of a row to the caller, who must finish it before asking for it. Unset if the row is
  /// made already, or needs more than one pass.
  std::optional<WholeRow<T>> defer_row(int j);

 private:
  static constexpr int kValueRows = 5;
  static constexpr int kMostKept = 3;
  static constexpr int kNoRow = -kValueRows;

  // The lines of the scratch memory.
  static constexpr int kWeights = 0;
  static constexpr int kWidths = kWeights + 4;
  static constexpr int kSpare = kWidths + 2;
  static constexpr int kValues = kSpare + 1;
  static constexpr int kSlopes = kValues + kValueRows;
  static constexpr int kSmoothDx = kSlopes + 3 * kMostKept;
  static constexpr int kLines = kSmoothDx + kValueRows;

  static int ring_slot(int j) { return (j + kValueRows) % kValueRows; }
  [[nodiscard]] int slopes_slot(int j) const { return rows_kept_ == 3 ? j % 3 : j & (rows_kept_ - 1); }
  T* line(int number) { return &scratch_[number * pitch_ + kRowMargin]; }
  /// From two rows below to two above, of the ring that starts at this line.
  std::array<const T*, kValueRows> rows_round(int ring, int j);
  std::array<const T*, 4> weights_x();
  RowSpans<T> spans_round(int j);

  void hold_values(int j);
  /// False if the row's slopes are made already. Otherwise gives it a slot, and holds the values that it
  /// needs.
  bool claim(int j);
  std::array<T*, 3> slopes_of(int j);
  [[nodiscard]] bool is_whole() const { return source_->given == 0 && !source_->holes; }
  WholeRow<T> whole_row(int j);
  void estimate_by_passes(int j, const std::array<T*, 3>& slopes);
  void along_x(const T* numbers, T* to);
  void along_y(int j, int ring, T* to);
  /// `node(index)` is the node on the axis for a packed index.
  template <class Node>
  void difference(DifferenceRow<T> row, const SlopeAxis<T>& axis, Node node);

  const LocalSlopes<T>* slopes_ = nullptr;
  NodeSource<T>* source_ = nullptr;
  const NodeWindow* window_ = nullptr;
  RowPasses<T> passes_{};
  int rows_kept_ = 1;
  bool both_twists_ = false;

  Buffer<T> scratch_;
  std::size_t pitch_ = 0;
  std::array<int, kValueRows> held_values_{};
  std::array<int, kMostKept> held_slopes_{};
  std::vector<int> gapped_;
  GappedDerivative gapped_slope_{1};
};

}  // namespace taut::kernels::cpu
