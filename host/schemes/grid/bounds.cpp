// The one pass that checks a surface's numbers.
#include <fmt/format.h>
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_reduce.h>

#include <algorithm>
#include <cmath>

#include "core/assert.hpp"
#include "cpu/slopes/slope_rows.hpp"
#include "schemes/grid/rows.hpp"
#include "schemes/model.hpp"
#include "taut/error.hpp"

namespace taut::scheme {
namespace {

Bounds join(Bounds a, const Bounds& b) {
  for (int c = 0; c < 3; ++c) {
    a.low[c] = std::min(a.low[c], b.low[c]);
    a.high[c] = std::max(a.high[c], b.high[c]);
  }
  a.holes = a.holes || b.holes;
  return a;
}

template <class T>
void widen(Bounds& bounds, const Array& numbers, const tbb::blocked_range<std::size_t>& rows) {
  const Array::Strides& strides = numbers.strides();
  const bool packed = strides[1] == 1 && numbers.shape()[2] == 1;
  const std::size_t columns = numbers.shape()[1];
  const auto scan = kernels::cpu::row_passes<T>().scan;
  if (packed && strides[0] == static_cast<std::ptrdiff_t>(columns)) {
    scan({static_cast<const T*>(numbers.data()) + rows.begin() * columns, rows.size() * columns,
          bounds.low[0], bounds.high[0], bounds.holes});
    return;
  }
  std::vector<T> copy(packed ? 0 : columns);
  for (std::size_t j = rows.begin(); j < rows.end(); ++j) {
    for (std::size_t c = 0; c < numbers.shape()[2]; ++c) {
      if (!packed) {
        load_row(numbers, j, c, 1.0, copy.data());
      }
      const T* row = packed
                         ? static_cast<const T*>(numbers.data()) + static_cast<std::ptrdiff_t>(j) * strides[0]
                         : copy.data();
      scan({row, columns, bounds.low[c], bounds.high[c], bounds.holes});
    }
  }
}

void refuse_infinity(const Array& numbers, std::string_view key) {
  for (std::size_t j = 0; j < numbers.shape()[0]; ++j) {
    for (std::size_t i = 0; i < numbers.shape()[1]; ++i) {
      for (std::size_t c = 0; c < numbers.shape()[2]; ++c) {
        if (std::isinf(numbers(j, i, c))) {
          throw Error(fmt::format("\"{}\" is infinite at [{}, {}] (column, row)", key, i, j));
        }
      }
    }
  }
}

}  // namespace

Bounds Bounds::of(const Array& numbers, std::string_view key) {
  TAUT_ASSERT(numbers.rank() == 3 && numbers.shape()[1] > 0 && numbers.shape()[2] <= 3);
  const std::size_t columns = numbers.shape()[1];
  const auto scan = [&](const tbb::blocked_range<std::size_t>& rows, Bounds before) {
    if (numbers.precision() == Precision::f32) {
      widen<float>(before, numbers, rows);
    } else {
      widen<double>(before, numbers, rows);
    }
    return before;
  };
  const tbb::blocked_range<std::size_t> rows(0, numbers.shape()[0], rows_per_task(columns));
  const Bounds bounds =
      !rows.is_divisible() ? scan(rows, Bounds()) : tbb::parallel_reduce(rows, Bounds(), scan, join);
  if (std::isinf(bounds.magnitude())) {
    refuse_infinity(numbers, key);
  }
  if (bounds.low[0] > bounds.high[0]) {
    throw Error(fmt::format("every number of \"{}\" is missing", key));
  }
  constexpr double kLargest = 1e300;
  if (bounds.magnitude() > kLargest) {
    throw Error(
        fmt::format("\"{}\" reaches {:g}, and the limit is {:g}; if that marks missing data, make it missing",
                    key, bounds.magnitude(), kLargest));
  }
  return bounds;
}

}  // namespace taut::scheme
