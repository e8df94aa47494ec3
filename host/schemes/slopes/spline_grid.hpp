// `spline` slopes over a whole grid, a batch of lines at a time.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "core/memory/buffer.hpp"
#include "schemes/grid/tension.hpp"
#include "schemes/slopes/spline.hpp"

namespace taut::scheme {

/// Solves lines along one axis: in a batch, or singly if a line has a hole or tensions of its own.
class SplineLines {
 public:
  explicit SplineLines(const NodeAxis& axis)
      : nodes_(axis.nodes()), batch_solver_(axis), line_solver_(axis) {}

  /// Solves up to LineBatch::kLines lines in place.
  /// Node n of line k is at `first[k * line_step + n * node_step]`.
  template <class T>
  void solve(T* first, int count, std::ptrdiff_t line_step, std::ptrdiff_t node_step,
             const std::function<std::vector<double>(int line)>& tensions);

 private:
  std::ptrdiff_t nodes_;
  SplineSolver<LineBatch> batch_solver_;
  SplineSolver<double> line_solver_;
  std::vector<LineBatch> batch_;
  std::vector<double> line_;
};

/// dy, as [channel][row][column]. It needs whole columns, so it is the one slope that is stored.
template <class T>
kernels::Buffer<T> spline_columns(const GridData& data, const EdgeTensions& tensions);

/// dx and dxy of one channel, for rows that are read in ascending order.
template <class T>
class SplineRows {
 public:
  /// `columns` are empty if the scene gives dy.
  SplineRows(const GridData& data, const EdgeTensions& tensions, const kernels::Buffer<T>& columns,
             int channel);

  /// One row of dx, dy or dxy.
  void load(int term, int row, T* to);

 private:
  /// The rows in a batch. Each takes two lines: its values, and its dy.
  static constexpr int kRows = LineBatch::kLines / 2;

  const GridData& data_;
  const EdgeTensions& tensions_;
  const kernels::Buffer<T>& columns_;
  int channel_;
  SplineLines solver_;
  std::vector<T> lines_;
  int first_row_ = -1;  ///< The first row in `lines_`.
};

}  // namespace taut::scheme
