// Tables with a row of x, y and z for each node, in any order.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_set>

#include "io/readers.hpp"
#include "io/text.hpp"

namespace taut::io {
namespace {

/// Which columns hold x, y and z.
std::array<std::size_t, 3> find_columns(const Table& table) {
  const auto x = table.find(x_names);
  const auto y = table.find(y_names);
  if (!x || !y) {
    if (table.width() != 3) {
      table.fail(fmt::format("rows of x, y, z need 3 columns, or headings that name them, but there {} {}",
                             table.width() == 1 ? "is" : "are", table.width()));
    }
    return {0, 1, 2};
  }
  if (const auto z = table.find(z_names)) {
    return {*x, *y, *z};
  }
  std::vector<std::size_t> others;
  std::vector<std::string> names;
  for (std::size_t i = 0; i < table.width(); ++i) {
    const Column& column = table.columns[i];
    if (i != *x && i != *y && (table.width() == 3 || (!column.name.empty() && column.fault.empty()))) {
      others.push_back(i);
      names.push_back(shown(column.name));
    }
  }
  if (others.empty()) {
    table.fail("it has columns of x and y, but none of values; for a curve, use --scheme cubic-curve");
  }
  if (others.size() > 1) {
    table.fail(fmt::format("any of {} could hold the values; name that column z", fmt::join(names, ", ")));
  }
  return {*x, *y, others.front()};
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
  constexpr std::size_t most_nodes_a_point = 50;
  return nx >= 2 && ny >= 2 && 2 * points >= 3 * std::max(nx, ny) && nx * ny <= most_nodes_a_point * points;
}

}  // namespace

std::variant<Scene, std::string> grid_from_rows(const Table& table, std::optional<double> nodata) {
  table.refuse_axis();
  const auto columns = find_columns(table);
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
  if (!fills_a_grid(count, x.size(), y.size())) {
    return fmt::format("its {} form no grid: they have {} of x and {} of y", counted(count, "point"),
                       counted(x.size(), "value"), y.size());
  }

  NodeFinder column_of(x);
  NodeFinder row_of(y);
  const NoData unless_marker(nodata);
  std::vector<double> values(x.size() * y.size(), missing);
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
  return Scene{{"x", std::move(x)}, {"y", std::move(y)}, {"values", std::move(grid)}};
}

Scene read_xyz(const std::filesystem::path& path, const ReadOptions& options) {
  ReadOptions as_rows = options;
  as_rows.layout = options.layout == Layout::automatic && !options.curve ? Layout::xyz : options.layout;
  return read_csv(path, as_rows);
}

}  // namespace taut::io
