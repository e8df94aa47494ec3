#include "schemes/grid/grid_data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/words.hpp"
#include "core/assert.hpp"
#include "schemes/grid/rows.hpp"

namespace taut::scheme {
namespace {

using namespace kernels;

/// Adds the axes that heights and curves leave out.
Array as_grid(Array numbers, bool curve) {
  numbers = curve ? numbers.repeated(0, 1) : numbers;
  return numbers.rank() == 2 ? numbers.repeated(2, 1) : numbers;
}

Array read_values(const Keys& keys) {
  const Array& values = keys.required("values");
  const Array::Shape& shape = values.shape();
  const bool curve = keys.scheme().curve;
  const std::size_t axes = curve ? 1 : 2;
  const bool points = shape.size() == axes + 1 && (shape.back() == 3 || (curve && shape.back() == 2));
  if (shape.size() != axes && !points) {
    throw Error(fmt::format("\"values\" is {}, but scheme {} takes {}", shape_text(shape), keys.scheme().name,
                            keys.scheme().find("values")->shape));
  }
  if (shape[0] < 2 || shape[axes - 1] < 2) {
    throw Error(fmt::format("\"values\" is {}, but a {} at least", shape_text(shape),
                            curve ? "curve needs 2 nodes" : "grid needs 2 rows of 2"));
  }
  return as_grid(values, curve);
}

NodeAxis read_axis(const Keys& keys, std::string_view key, const Array& values) {
  const std::size_t count = values.shape()[key == "x" ? 1 : 0];
  std::vector<double> nodes(count);
  std::iota(nodes.begin(), nodes.end(), 0);
  if (keys.has(key)) {
    const Array& listed = keys.required(key);
    if (listed.rank() != 1) {
      throw Error(fmt::format("\"{}\" is {}, but must be a list of {} numbers", key,
                              shape_text(listed.shape()), count));
    }
    if (listed.size() != count) {
      throw Error(
          keys.scheme().curve
              ? fmt::format(R"("x" has {} numbers, but "values" has {} nodes)", listed.size(), count)
              : fmt::format(R"("{}" has {} numbers, but "values" has {} rows of {}; x runs along a row)", key,
                            listed.size(), values.shape()[0], values.shape()[1]));
    }
    nodes = listed.to_vector();
  }
  return {std::move(nodes), key, keys.word("closed").find(key) != std::string_view::npos};
}

Slopes read_slopes(const Keys& keys, int dimension) {
  const std::string_view name = keys.word("slopes");
  if (name == "spline") {
    return Slopes::spline;
  }
  if (name == "smooth" || (name.empty() && dimension > 1)) {
    return Slopes::smooth;
  }
  if (dimension > 1) {
    throw Error(
        fmt::format("{} slopes are for heights, and \"values\" holds points; use smooth or spline", name));
  }
  return name == "monotone" ? Slopes::monotone : Slopes::bounded;
}

}  // namespace

GridData::GridData(const Keys& keys)
    : values(read_values(keys)),
      dimension(static_cast<int>(values.shape()[2])),
      x(read_axis(keys, "x", values)),
      y(read_axis(keys, "y", values)),
      bounds(*keys.memoizer({"values"})([this] { return Bounds::of(values, "values"); })),
      slopes(read_slopes(keys, dimension)) {
  check_seam(true);
  check_seam(false);
  for (const auto& [term, key] :
       {std::pair(kDx, "dx"), {kDy, "dy"}, {kDxy, "dxy"}, {kDxx, "dxx"}, {kDyy, "dyy"}}) {
    if (keys.has(key)) {
      read_given(keys, term, key);
    }
  }
  values = ascending(values);
}

void GridData::check_seam(bool along_x) const {
  if (!(along_x ? x : y).closed()) {
    return;
  }
  const Array lines = along_x ? values : values.transposed(0, 1);
  const double tolerance = 1e-6 * bounds.spread();  // Allows for sin 2π in single precision.
  for (std::size_t line = 0; line < lines.shape()[0]; ++line) {
    for (int c = 0; c < dimension; ++c) {
      const double first = lines(line, 0, c);
      const double last = lines(line, lines.shape()[1] - 1, c);
      if (std::abs(first - last) > tolerance || std::isnan(first) != std::isnan(last)) {
        throw Error(fmt::format(
            "\"closed\" needs the last node to repeat the first, but {} {} starts with {} and ends with {}",
            along_x ? "row" : "column", line, first, last));
      }
    }
  }
}

void GridData::read_given(const Keys& keys, int term, std::string_view key) {
  const Array numbers = as_grid(keys.numbers(key, keys.required("values").shape()), keys.scheme().curve);
  for (int j = 0; j < y.nodes(); ++j) {
    for (int i = 0; i < x.nodes(); ++i) {
      for (int c = 0; c < dimension; ++c) {
        if (!std::isfinite(numbers(j, i, c)) && !std::isnan(values(j, i, c))) {
          throw Error(fmt::format("\"{}\" is {} at [{}, {}] (column, row), where there is a value", key,
                                  std::isnan(numbers(j, i, c)) ? "missing" : "infinite", i, j));
        }
      }
    }
  }
  given[term] = ascending(numbers);
}

SurfaceInfo GridData::info(int least_continuity) const {
  return {x.listed(), y.listed(), dimension, bounds, x.closed(), y.closed(), least_continuity};
}

double GridData::unit_of(int term) const {
  return std::pow(x.unit(), x_order(term)) * std::pow(y.unit(), y_order(term));
}

void GridData::refuse_holes(const Scheme& scheme) const {
  for (int j = 0; bounds.holes && j < y.nodes(); ++j) {
    for (int i = 0; i < x.nodes(); ++i) {
      for (int c = 0; c < dimension; ++c) {
        if (std::isnan(values(y.node(j), x.node(i), c))) {
          throw Error(
              fmt::format("scheme {} cannot take holes, and \"values\" is missing at [{}, {}] (column, row); "
                          "use scheme tensor",
                          scheme.name, i, j));
        }
      }
    }
  }
}

template <class T>
void GridData::load(int term, int row, int channel, T* to) const {
  TAUT_ASSERT(term == kValue || given[term].has_value());
  const int j = *y.node_at(row);
  if (channel < dimension) {
    load_row(term == kValue ? values : *given[term], j, channel, unit_of(term), to);
  } else {
    std::fill_n(to, x.nodes(), T(0));
  }
  for (int i = 0; bounds.holes && dimension > 1 && i < x.nodes(); ++i) {
    for (int c = 0; c < dimension; ++c) {
      to[i] = std::isnan(values(j, i, c)) ? std::numeric_limits<T>::quiet_NaN() : to[i];
    }
  }
  if (x.closed()) {
    to[x.spans()] = to[0];
  }
}

Memoizer node_memoizer(const Keys& keys, bool tensioned) {
  std::vector<std::string_view> inputs{"values", "x",  "y",   "closed", "slopes",
                                       "dx",     "dy", "dxy", "dxx",    "dyy"};
  if (tensioned) {
    inputs.insert(inputs.end(), {"tension", "tension_x", "tension_y", "local"});
  }
  return keys.memoizer(inputs);
}

template void GridData::load(int, int, int, float*) const;
template void GridData::load(int, int, int, double*) const;

}  // namespace taut::scheme
