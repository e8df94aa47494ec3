// `spline` slopes over a whole grid, a bundle of lines at a time.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "core/buffer.hpp"
#include "schemes/grid/tension.hpp"
#include "schemes/slopes/spline.hpp"

namespace taut::scheme {

/// Solves lines along one axis: together where they are alike, and singly where a hole or a tension differs.
class SplineLines {
 public:
  explicit SplineLines(const NodeAxis& axis) : nodes_(axis.nodes()), together_(axis), singly_(axis) {}

  /// Up to a bundle of them. Node n of line k is at `first[k * line_step + n * node_step]`.
  template <class T>
  void solve(T* first, int count, std::ptrdiff_t line_step, std::ptrdiff_t node_step,
             const std::function<std::vector<double>(int line)>& tensions);

 private:
  std::ptrdiff_t nodes_;
  SplineSolver<Bundle> together_;
  SplineSolver<double> singly_;
  std::vector<Bundle> bundle_;
  std::vector<double> line_;
};

/// dy, as [channel][row][column]. It needs whole columns, so it is the one slope that is stored.
template <class T>
kernels::Buffer<T> spline_columns(const GridData& data, const EdgeTensions& tensions);

/// dx and dxy of one channel, for a walk up its rows.
template <class T>
class SplineRows {
 public:
  /// `columns` are empty if the scene gives dy.
  SplineRows(const GridData& data, const EdgeTensions& tensions, const kernels::Buffer<T>& columns,
             int channel);

  /// One row of dx, dy or dxy.
  void load(int term, int row, T* to);

 private:
  /// Each has two lines: its values, and its dy.
  static constexpr int kRows = Bundle::kLines / 2;

  const GridData& data_;
  const EdgeTensions& tensions_;
  const kernels::Buffer<T>& columns_;
  int channel_;
  SplineLines solver_;
  std::vector<T> lines_;
  int held_ = -1;  ///< The first row of those.
};

}  // namespace taut::scheme
