#include "schemes/model.hpp"

#include <fmt/format.h>
#include <oneapi/tbb/blocked_range.h>
#include <oneapi/tbb/parallel_reduce.h>

#include <algorithm>
#include <cmath>

#include "schemes/rows.hpp"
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
  const std::size_t columns = numbers.shape()[1];
  const auto scan = [&](const tbb::blocked_range<std::size_t>& rows, Bounds before) {
    std::vector<double> row(columns);
    for (std::size_t j = rows.begin(); j < rows.end(); ++j) {
      for (std::size_t c = 0; c < numbers.shape()[2]; ++c) {
        load_row(numbers, j, c, 1.0, row.data());
        double least = before.low[c];
        double most = before.high[c];
        bool missing = before.holes;
        for (const double number : row) {
          least = number < least ? number : least;
          most = number > most ? number : most;
          missing |= std::isnan(number);
        }
        before.low[c] = least;
        before.high[c] = most;
        before.holes = missing;
      }
    }
    return before;
  };
  const tbb::blocked_range<std::size_t> rows(0, numbers.shape()[0], rows_a_task(columns));
  const Bounds bounds = tbb::parallel_reduce(rows, Bounds(), scan, join);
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

double Bounds::magnitude() const {
  return std::max({0.0, -low[0], -low[1], -low[2], high[0], high[1], high[2]});
}

double Bounds::spread() const {
  return std::max({0.0, high[0] - low[0], high[1] - low[1], high[2] - low[2]});
}

}  // namespace taut::scheme
