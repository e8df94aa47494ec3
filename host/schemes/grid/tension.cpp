#include "schemes/grid/tension.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/assert.hpp"
#include "scene/scan.hpp"
#include "schemes/grid/rows.hpp"

namespace taut::scheme {
namespace {

constexpr double kAuto = std::numeric_limits<double>::quiet_NaN();

/// `key` if the scene has it, and `tension` otherwise.
Array read_numbers(const Keys& keys, std::string_view key, const Array::Shape& shape) {
  if (keys.has(key) && keys.word(key).empty()) {
    return keys.numbers(key, shape);
  }
  return broadcast(Array(keys.has(key) || !keys.word("tension").empty() ? kAuto : keys.number("tension")),
                   shape);
}

void apply(const LocalTension& local, const GridData& data, Tensions& tensions) {
  const std::size_t nx = data.x.nodes();
  const std::size_t ny = data.y.nodes();
  if (local.place == "row") {
    local.check_index({ny});
    const int j = data.y.node(local.index[0]);
    tensions.x.add({0, data.x.spans() - 1, j, j, local.tension_x});
    return;
  }
  if (local.place == "column") {
    local.check_index({nx});
    const int i = data.x.node(local.index[0]);
    tensions.y.add({i, i, 0, data.y.spans() - 1, local.tension_y});
    return;
  }
  // Whether the place lies between two nodes of each axis.
  const int wide = local.place == "patch" || local.place == "edge_x" ? 1 : 0;
  const int tall = local.place == "patch" || local.place == "edge_y" ? 1 : 0;
  local.check_index({nx - wide, ny - tall});
  const int i = wide != 0 ? data.x.span(local.index[0]) : data.x.node(local.index[0]);
  const int j = tall != 0 ? data.y.span(local.index[1]) : data.y.node(local.index[1]);
  // On a closed axis the first line and the last are the same edges.
  const auto lines = [](const NodeAxis& axis, int first, int last) {
    std::vector<int> all{first, last};
    if (axis.closed() && (first == 0 || last == axis.spans())) {
      all.insert(all.end(), {0, axis.spans()});
    }
    return all;
  };
  for (const int row : lines(data.y, j, j + tall)) {
    if (wide != 0) {
      tensions.x.add({i, i, row, row, local.tension_x});
    }
    for (const int node : local.place == "point" ? lines(data.x, i, i) : std::vector<int>()) {
      tensions.x.add({node, node, row, row, local.tension_x, EdgeTensions::kStart});
      tensions.x.add({node - 1, node - 1, row, row, local.tension_x, EdgeTensions::kEnd});
      tensions.y.add({node, node, row, row, local.tension_y, EdgeTensions::kStart});
      tensions.y.add({node, node, row - 1, row - 1, local.tension_y, EdgeTensions::kEnd});
    }
  }
  for (const int column : tall != 0 ? lines(data.x, i, i + wide) : std::vector<int>()) {
    tensions.y.add({column, column, j, j, local.tension_y});
  }
}

void fill_between(std::vector<double>& line, int first, int last, double tension) {
  for (int k = std::max(first, 0); k <= last && k < std::ssize(line); ++k) {
    line[k] = tension;
  }
}

}  // namespace

std::vector<double> EdgeTensions::row(int index, EdgeEnd end) const {
  TAUT_ASSERT(index >= 0 && static_cast<std::size_t>(index) < numbers_.shape()[0]);
  std::vector<double> line(numbers_.shape()[1]);
  load_row(numbers_, index, 0, 1.0, line.data());
  for (const TensionOverride& change : changes_) {
    if ((change.ends & end) != 0 && change.first_row <= index && index <= change.last_row) {
      fill_between(line, change.first_column, change.last_column, change.tension);
    }
  }
  return line;
}

std::vector<double> EdgeTensions::column(int index, EdgeEnd end) const {
  TAUT_ASSERT(index >= 0 && static_cast<std::size_t>(index) < numbers_.shape()[1]);
  std::vector<double> line(numbers_.shape()[0]);
  load_row(numbers_.transposed(0, 1), index, 0, 1.0, line.data());
  for (const TensionOverride& change : changes_) {
    if ((change.ends & end) != 0 && change.first_column <= index && index <= change.last_column) {
      fill_between(line, change.first_row, change.last_row, change.tension);
    }
  }
  return line;
}

double EdgeTensions::least() const {
  double least = std::numeric_limits<double>::infinity();
  const auto take = [&least](double tension) {
    least = std::isnan(least) || least < tension ? least : tension;
  };
  take(find_number(numbers_, [](double tension) { return std::isnan(tension); }) ? kAuto
                                                                                 : extremes(numbers_).first);
  for (const TensionOverride& change : changes_) {
    take(change.tension);
  }
  return least;
}

Tensions read_strip_tensions(const Keys& keys, const GridData& data) {
  const std::size_t nx = data.x.nodes();
  const std::size_t ny = data.y.nodes();
  return {EdgeTensions(data.ascending(read_numbers(keys, "tension_x", {nx - 1}).repeated(0, ny))),
          EdgeTensions(data.ascending(read_numbers(keys, "tension_y", {ny - 1}).repeated(1, nx)))};
}

Tensions read_curve_tensions(const Keys& keys, const GridData& data) {
  const std::size_t spans = data.x.spans();
  return {EdgeTensions(data.ascending(read_numbers(keys, "tension", {spans}).repeated(0, 1))),
          EdgeTensions(broadcast(Array(1.0), {0, spans + 1}))};
}

Tensions read_edge_tensions(const Keys& keys, const GridData& data) {
  const std::size_t nx = data.x.nodes();
  const std::size_t ny = data.y.nodes();
  Tensions tensions{EdgeTensions(data.ascending(read_numbers(keys, "tension_x", {ny, nx - 1}))),
                    EdgeTensions(data.ascending(read_numbers(keys, "tension_y", {ny - 1, nx})))};
  for (const LocalTension& local : keys.local_tensions()) {
    apply(local, data, tensions);
  }
  return tensions;
}

void check_spline_tensions(const GridData& data, const Tensions& tensions) {
  if (data.slopes != Slopes::spline) {
    return;
  }
  for (const double least : {tensions.x.least(), tensions.y.least()}) {
    if (std::isnan(least)) {
      throw Error(
          R"(tension "auto" depends on the slopes, and spline slopes on the tension; use smooth slopes)");
    }
    if (3 * least <= 2) {
      throw Error(fmt::format(
          "spline slopes need every tension above 2/3, and one is {}; raise it, or use smooth slopes",
          least));
    }
  }
}

double auto_tension(double rise, double start_slope, double end_slope, double noise) {
  const auto denoised = [noise](double number) { return std::abs(number) <= noise ? 0 : number; };
  // Each bound is a quotient: 0 / 0 sets no bound, and anything else over 0 gives the maximum tension.
  double r = 3;
  if (denoised(start_slope) * rise >= 0 && denoised(end_slope) * rise >= 0) {
    r = std::fmax(r, denoised(std::abs(start_slope) + std::abs(end_slope)) / std::abs(rise));
  }
  const double before = denoised(rise - start_slope);
  const double after = denoised(end_slope - rise);
  if (before * after >= 0) {
    r = std::fmax(
        r, 1 + std::max(std::abs(before), std::abs(after)) / std::min(std::abs(before), std::abs(after)));
  }
  return std::min(r / 3, kMaxAutoTension);
}

}  // namespace taut::scheme
