// The SIMD passes over one row of nodes, from which local slopes are made. Each may read and write up to
// kRowMargin numbers past either end of a row.
#pragma once

#include <array>
#include <cstddef>

namespace taut::scheme {

constexpr int kRowMargin = 32;

/// out = Σ weight[k] (neighbour[k] - middle).
template <class T>
struct DifferenceRow {
  const T* middle;
  std::array<const T*, 4> neighbours;
  std::array<const T*, 4> weights;
  bool same_weights;  ///< Whether each weight is one number, or one for each node.
  T* out;
  int count;
};

/// Limits a row's derivatives, so that no control value leaves the range of its cell's corners.
template <class T>
struct LimiterRow {
  std::array<const T*, 3> values;  ///< The row below, this one, and the row above.
  const T* widths;                 ///< Of the span after each node, and at [-1] of that before the first.
  const T* inverse_widths;
  std::array<T, 2> heights;  ///< Below and above. A width or a height is NaN past an open end.
  T* dx;
  T* dy;
  T* dxy;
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

void run(const MinMaxRow<float>& row);
void run(const MinMaxRow<double>& row);
void run(const DifferenceRow<float>& row);
void run(const DifferenceRow<double>& row);
void run(const LimiterRow<float>& row);
void run(const LimiterRow<double>& row);

}  // namespace taut::scheme
