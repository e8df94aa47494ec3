// Hermite data for the whole grid in double, for the schemes that need more than two rows at a time.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "core/memory/buffer.hpp"
#include "schemes/grid/tension.hpp"

namespace taut::scheme {

/// One channel between two neighbouring nodes, as a function on [0, 1] that starts from 0.
struct HermiteSegment {
  double rise = 0;
  std::array<double, 2> slope{};  ///< At the start, and at the end.
  std::array<double, 2> second_derivative{};
};

/// The segments of one channel that start on one row of nodes and run along one axis.
struct HermiteSegmentRow {
  /// Second derivatives are 0 unless the grid has them.
  HermiteSegment operator[](int column) const {
    const double h = widths[along_x ? column : 0];
    const auto ends = [&](const double* numbers, double scale) {
      return std::array{scale * numbers[column], scale * numbers[column + to_end]};
    };
    return {values[column + to_end] - values[column], ends(slopes, h),
            second_derivatives != nullptr ? ends(second_derivatives, h * h) : std::array<double, 2>{}};
  }

  bool along_x;
  std::ptrdiff_t to_end;
  const double* widths;
  const double* values;
  const double* slopes;
  const double* second_derivatives;
};

class NodeGrid {
 public:
  /// Values, dx, dy and dxy, in the axes' units. The tensions matter to `spline` slopes alone.
  NodeGrid(const GridData& data, const Tensions& tensions);
  /// The same at tension 1. With `order` 2, also dxx and dyy.
  NodeGrid(const GridData& data, int order);

  /// The numbers of one kernels::FieldIndex and channel: [row][column].
  [[nodiscard]] double* plane(int term, int channel) { return planes_[term].data() + channel * size_; }
  [[nodiscard]] const double* plane(int term, int channel) const {
    return planes_[term].data() + channel * size_;
  }
  double operator()(int term, int channel, int row, int column) const {
    return plane(term, channel)[static_cast<std::size_t>(row) * data_.x.nodes() + column];
  }

  [[nodiscard]] HermiteSegmentRow segments(bool along_x, int channel, int row) const;

 private:
  void add_second_derivatives(bool along_x);

  const GridData& data_;
  std::size_t size_;
  std::vector<double> widths_x_;
  std::vector<double> widths_y_;
  std::array<kernels::Buffer<double>, kernels::term_count(2)> planes_;
};

}  // namespace taut::scheme
