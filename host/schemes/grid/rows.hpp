// Grids are read and built a row at a time.
#pragma once

#include <algorithm>
#include <cstddef>

#include "core/forms/local_slopes.hpp"
#include "taut/array.hpp"

namespace taut::scheme {

/// The grain size of a parallel loop over rows.
inline std::size_t rows_per_task(std::size_t columns) {
  return std::max<std::size_t>(32, (1U << 14U) / columns);
}

/// Copies one channel of a row of [rows][columns] or [rows][columns][channels] numbers, times `scale`.
template <class T>
void load_row(const Array& numbers, std::size_t row, std::size_t channel, double scale, T* to) {
  const Array::Strides& strides = numbers.strides();
  const std::ptrdiff_t start = static_cast<std::ptrdiff_t>(row) * strides[0] +
                               (channel > 0 ? static_cast<std::ptrdiff_t>(channel) * strides[2] : 0);
  const auto copy = [=, step = strides[1],
                     count = static_cast<std::ptrdiff_t>(numbers.shape()[1])](const auto* from) {
    if (step == 1 && scale == 1) {
      std::copy_n(from + start, count, to);
      return;
    }
    for (std::ptrdiff_t i = 0; i < count; ++i) {
      to[i] = static_cast<T>(from[start + i * step] * scale);
    }
  };
  if (numbers.precision() == Precision::f32) {
    copy(static_cast<const float*>(numbers.data()));
  } else {
    copy(static_cast<const double*>(numbers.data()));
  }
}

/// Of heights, whose axes ascend.
inline kernels::NodeValues node_values(const Array& heights) {
  return {heights.data(), heights.precision() == Precision::f32, heights.strides()[0], heights.strides()[1]};
}

}  // namespace taut::scheme
