// The SIMD passes over one row of nodes, from which local slopes are made. Each may read and write up to
// kRowMargin numbers past either end of a row.
#pragma once

#include <array>
#include <cstddef>

namespace taut::kernels::cpu {

constexpr int kRowMargin = 32;

/// The smooth slope of each number of a row.
template <class T>
struct DifferenceRow {
  const T* middle;
  std::array<const T*, 4> neighbours;
  std::array<const T*, 4> weights;
  bool same_weights;  ///< Whether each weight is one number, or one for each node.
  T* out;
  int count;
  /// If not null, this takes the index of each number that exists but has a missing neighbour.
  int* gapped = nullptr;
};

/// The spans round a row's nodes. Past an open end they are NaN.
template <class T>
struct RowSpans {
  const T* widths;  ///< After each node, and at [-1] before the first.
  const T* inverse_widths;
  std::array<T, 2> heights;  ///< Below and above.
};

/// Limits a row's derivatives in place.
template <class T>
struct LimiterRow {
  std::array<const T*, 3> values;  ///< The row below, this one, and the row above.
  RowSpans<T> spans;
  std::array<T*, 3> slopes;  ///< dx, dy and dxy.
  int count;
};

/// All those passes at once, for a row with no hole near it.
template <class T>
struct WholeRow {
  std::array<const T*, 5> values;  ///< From two rows below to two above.
  std::array<const T*, 4> weights_x;
  std::array<T, 4> weights_y;
  RowSpans<T> spans;
  bool bounded;
  std::array<T*, 3> slopes;
  T* spare;
  int count;
};

/// Makes the derivatives of a missing node NaN, and those that could not be estimated 0.
template <class T>
struct SettleRow {
  const T* values;
  std::array<T*, 3> slopes;
  int count;
};

/// Widens [low, high] to hold a row, and notes whether the row has a NaN. This pass needs no margin.
template <class T>
struct MinMaxRow {
  const T* numbers;
  std::size_t count;
  double& low;
  double& high;
  bool& missing;
};

/// The passes of the SIMD target in use.
template <class T>
struct RowPasses {
  int (*difference)(const DifferenceRow<T>& row);  ///< Returns how many are gapped.
  void (*limit)(const LimiterRow<T>& row);
  void (*estimate)(const WholeRow<T>& row);
  void (*settle)(const SettleRow<T>& row);
  void (*scan)(const MinMaxRow<T>& row);
};

template <class T>
RowPasses<T> row_passes();
template <>
RowPasses<float> row_passes();
template <>
RowPasses<double> row_passes();

}  // namespace taut::kernels::cpu
