// Tables with a row of x, y and z for each node, in any order.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <unordered_set>

#include "base/memory.hpp"
#include "base/missing.hpp"
#include "base/words.hpp"
#include "io/table/formats.hpp"

namespace taut::io {
namespace {

/// The headings of those columns, or of the first of very many.
std::string headings_of(const TextTable& table, std::span<const std::size_t> columns) {
  constexpr std::size_t kMost = 20;
  std::vector<std::string> headings;
  for (const std::size_t i : columns.first(std::min(columns.size(), kMost))) {
    headings.push_back(quote(table.columns[i].heading));
  }
  return fmt::format("{}{}", fmt::join(headings, ", "), columns.size() > kMost ? ", and more" : "");
}

/// The column with just that heading, or else the only one whose heading is the same but for case and unit.
std::size_t column_headed(const TextTable& table, std::string_view heading) {
  const std::string name = name_from(heading);
  std::vector<std::size_t> all(table.width());
  std::iota(all.begin(), all.end(), 0);
  std::vector<std::size_t> alike;
  for (const std::size_t i : all) {
    if (table.columns[i].heading == heading) {
      return i;
    }
    if (table.columns[i].name == name) {
      alike.push_back(i);
    }
  }
  if (alike.size() != 1) {
    table.fail(fmt::format(
        "it has no column {}; {}", quote(heading),
        table.has_headings ? "its headings are " + headings_of(table, all) : "it has no headings"));
  }
  return alike.front();
}

/// The column of values, in a table whose headings name x and y.
std::size_t column_of_values(const TextTable& table, std::size_t x, std::size_t y, const Notify& notify) {
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < table.width(); ++i) {
    const TableColumn& column = table.columns[i];
    if (i != x && i != y && (table.width() == 3 || (!column.name.empty() && column.fault.empty()))) {
      others.push_back(i);
    }
  }
  if (const auto z = table.find(kZNames)) {
    if (others.size() > 1) {
      notify(fmt::format("{}: took {} as the values; --variable picks any of {}", table.file,
                         quote(table.columns[*z].heading), headings_of(table, others)));
    }
    return *z;
  }
  if (others.empty()) {
    table.fail("it has columns of x and y, but none of values; for a curve, use --scheme cubic-curve");
  }
  if (others.size() > 1) {
    table.fail(fmt::format("any of {} could hold the values; name that column z, or pick it with --variable",
                           headings_of(table, others)));
  }
  return others.front();
}

/// Which columns hold x, y and z.
std::array<std::size_t, 3> find_columns(const TextTable& table, const ReadOptions& options) {
  const auto x = table.find(kXNames);
  const auto y = table.find(kYNames);
  const bool chosen = !options.variable.empty();
  if (x && y) {
    return {
        *x, *y,
        chosen ? column_headed(table, options.variable) : column_of_values(table, *x, *y, options.notify)};
  }
  if (table.width() < 3) {
    table.fail(fmt::format("rows of x, y, z need 3 columns, but it has {}", table.width()));
  }
  // "Depth" or "altitude" could also name an axis, so the values are the third column unless --variable picks
  // another.
  const std::size_t z = chosen ? column_headed(table, options.variable) : 2;
  const std::array<std::size_t, 3> columns = {z == 0 ? 1U : 0U, z < 2 ? 2U : 1U, z};
  if (table.width() > 3) {
    options.notify(fmt::format("{}: took columns {}, {} and {} of its {} as x, y, z", table.file,
                               columns[0] + 1, columns[1] + 1, z + 1, table.width()));
  }
  return columns;
}

/// The distinct coordinates, ascending. Of those that differ by rounding alone, the least stands for all.
std::vector<double> distinct(const Array& coordinates) {
  std::unordered_set<double> seen;
  for (std::size_t k = 0, count = coordinates.size(); k < count; ++k) {
    if (k == 0 || coordinates(k) != coordinates(k - 1)) {
      seen.insert(coordinates(k));
    }
  }
  std::vector<double> nodes(seen.begin(), seen.end());
  std::ranges::sort(nodes);
  const double rounding = 1e-13 * std::max(std::abs(nodes.front()), std::abs(nodes.back()));
  nodes.erase(std::unique(nodes.begin(), nodes.end(), [=](double a, double b) { return b - a <= rounding; }),
              nodes.end());
  return nodes;
}

/// Finds coordinates among the nodes. Files mostly repeat the last or step to the next, which needs no
/// search.
class NodeFinder {
 public:
  explicit NodeFinder(const std::vector<double>& nodes) : nodes_(nodes) {}

  std::size_t operator()(double coordinate) {
    if (last_ + 1 < nodes_.size() && nodes_[last_ + 1] == coordinate) {
      ++last_;
    } else if (nodes_[last_] != coordinate) {
      last_ = std::ranges::upper_bound(nodes_, coordinate) - nodes_.begin() - 1;
    }
    return last_;
  }

 private:
  const std::vector<double>& nodes_;
  std::size_t last_ = 0;
};

/// Holes may take most of a grid, but its points share their coordinates, which scattered ones do not.
bool fills_a_grid(std::size_t points, std::size_t nx, std::size_t ny) {
  constexpr std::size_t kMostNodesAPoint = 50;
  return nx >= 2 && ny >= 2 && 2 * points >= 3 * std::max(nx, ny) && nx * ny <= kMostNodesAPoint * points;
}

/// Whether few values are corners of a complete cell, as with scattered points whose coordinates were
/// rounded.
bool is_mostly_loose(const Array& grid) {
  std::size_t values = 0;
  std::size_t cells = 0;
  for (std::size_t j = 0; j < grid.shape()[0]; ++j) {
    for (std::size_t i = 0; i < grid.shape()[1]; ++i) {
      if (!std::isnan(grid(j, i))) {
        ++values;
        cells += i > 0 && j > 0 && !std::isnan(grid(j, i - 1) + grid(j - 1, i) + grid(j - 1, i - 1)) ? 1 : 0;
      }
    }
  }
  return 10 * cells < values;
}

}  // namespace

std::variant<Scene, std::string> grid_from_rows(const TextTable& table, const ReadOptions& options) {
  table.refuse_axis();
  const auto columns = find_columns(table, options);
  const Array xs = table.column(columns[0]);
  const Array ys = table.column(columns[1]);
  const Array zs = table.column(columns[2]);
  const std::size_t count = table.rows();
  for (std::size_t k = 0; k < count; ++k) {
    if (std::isnan(xs(k)) || std::isnan(ys(k))) {
      return fmt::format("point {} has no {}", k + 1, std::isnan(xs(k)) ? "x" : "y");
    }
  }
  std::vector<double> x = distinct(xs);
  std::vector<double> y = distinct(ys);
  const std::string no_grid = fmt::format("its {} form no grid: they have {} of x and {} of y",
                                          counted(count, "point"), counted(x.size(), "value"), y.size());
  if (!fills_a_grid(count, x.size(), y.size())) {
    return no_grid;
  }

  NodeFinder column_of(x);
  NodeFinder row_of(y);
  const NoData unless_marker(options.nodata);
  const std::size_t nodes = x.size() * y.size();
  require_grid_memory(table.file, static_cast<double>(nodes), sizeof(double));
  std::vector<double> values;
  make_room(values, nodes, table.file);
  values.resize(nodes, kMissing);
  for (std::size_t k = 0; k < count; ++k) {
    double& value = values[row_of(ys(k)) * x.size() + column_of(xs(k))];
    const double z = unless_marker(zs(k));
    if (std::isnan(value)) {
      value = z;
    } else if (!std::isnan(z) && z != value) {
      return fmt::format("the point ({}, {}) is given twice, as {} and as {}", xs(k), ys(k), value, z);
    }
  }
  Array grid(std::move(values), {y.size(), x.size()});
  if (2 * count < nodes && is_mostly_loose(grid)) {
    return no_grid + ", and few of them are the corners of a cell";
  }
  return Scene{{"x", std::move(x)}, {"y", std::move(y)}, {"values", std::move(grid)}};
}

Scene read_xyz(const std::filesystem::path& path, const ReadOptions& options) {
  ReadOptions as_rows = options;
  as_rows.layout = options.layout == Layout::automatic && !options.curve ? Layout::xyz : options.layout;
  return read_csv(path, as_rows);
}

}  // namespace taut::io
