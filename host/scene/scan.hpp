// Searches of an array in place, with no copy.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <utility>

#include "taut/array.hpp"

namespace taut::scheme {

struct ArrayElement {
  std::size_t index;  ///< In row-major order.
  double number;
};

namespace detail {

/// Searches the subarray that starts at `first` and spans the axes from `axis` on.
template <class Number, class Test>
std::optional<ArrayElement> find_from(const Array& numbers, const Number* first, std::size_t axis,
                                      Test& test) {
  std::size_t size = 1;
  std::size_t packed = numbers.rank();  // The axes from this one on are contiguous.
  for (; packed > axis && numbers.strides()[packed - 1] == static_cast<std::ptrdiff_t>(size); --packed) {
    size *= numbers.shape()[packed - 1];
  }
  if (packed == axis) {
    const Number* found = std::find_if(first, first + size, std::ref(test));
    return found != first + size
               ? std::optional(ArrayElement{static_cast<std::size_t>(found - first), *found})
               : std::nullopt;
  }
  for (; packed > axis + 1; --packed) {
    size *= numbers.shape()[packed - 1];
  }
  const std::ptrdiff_t step = numbers.strides()[axis];
  const std::size_t count = std::min(numbers.shape()[axis], step == 0 ? 1 : SIZE_MAX);
  for (std::size_t k = 0; k < count; ++k) {
    if (const auto found =
            find_from(numbers, first + static_cast<std::ptrdiff_t>(k) * step, axis + 1, test)) {
      return ArrayElement{k * size + found->index, found->number};
    }
  }
  return std::nullopt;
}

}  // namespace detail

/// The first element that passes the test. A broadcast axis (stride 0) is visited once.
template <class Test>
std::optional<ArrayElement> find_number(const Array& numbers, Test test) {
  return numbers.precision() == Precision::f32
             ? detail::find_from(numbers, static_cast<const float*>(numbers.data()), 0, test)
             : detail::find_from(numbers, static_cast<const double*>(numbers.data()), 0, test);
}

/// The minimum and the maximum, ignoring NaN.
inline std::pair<double, double> extremes(const Array& numbers) {
  double least = std::numeric_limits<double>::infinity();
  double most = -least;
  find_number(numbers, [&](double number) {
    least = std::min(least, number);
    most = std::max(most, number);
    return false;
  });
  return {least, most};
}

}  // namespace taut::scheme
