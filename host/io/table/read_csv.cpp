// What a text table means: a matrix, a table with axis headers, rows of x, y, z, or a curve's nodes.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/memory.hpp"
#include "base/missing.hpp"
#include "base/parse_number.hpp"
#include "base/words.hpp"
#include "io/table/formats.hpp"
#include "taut/error.hpp"

namespace taut::io {
namespace {

/// Row `j` of the cells, after its first.
std::vector<double> row_after_first(const Array& cells, std::size_t j) {
  std::vector<double> row(cells.shape()[1] - 1);
  for (std::size_t i = 0; i < row.size(); ++i) {
    row[i] = cells(j, i + 1);
  }
  return row;
}

/// Repeated nodes are accepted here, so that the later error can name them.
bool could_be_axis(const std::vector<double>& nodes) {
  return nodes.size() >= 2 && nodes.front() != nodes.back() &&
         std::ranges::none_of(nodes, [](double node) { return std::isnan(node); }) &&
         (std::ranges::is_sorted(nodes) || std::ranges::is_sorted(nodes, std::greater()));
}

/// Whether the first row differs from the second far more than that does from the third, as a header would.
bool first_row_stands_apart(const Array& cells) {
  if (cells.shape()[0] < 3) {
    return false;
  }
  double first_step = 0;
  double second_step = 0;
  for (std::size_t i = 1; i < cells.shape()[1]; ++i) {
    if (!std::isnan(cells(0, i) + cells(1, i) + cells(2, i))) {
      first_step += std::abs(cells(1, i) - cells(0, i));
      second_step += std::abs(cells(2, i) - cells(1, i));
    }
  }
  return first_step > 4 * second_step;
}

/// The numbers in headings such as "10 rpm" and "20 rpm", if all but the first are so, with one unit.
std::vector<double> measures_in_headings(const TextTable& table) {
  std::vector<double> measures;
  std::string_view unit;
  for (const TableColumn& column : table.columns) {
    const std::string_view heading = column.heading;
    const std::size_t end = std::min(heading.find_first_not_of("0123456789.,+-"), heading.size());
    const std::optional<double> number = parse_ungrouped(heading.substr(0, end));
    const bool is_corner = &column == &table.columns.front();
    unit = measures.empty() ? heading.substr(end) : unit;
    if (number.has_value() == is_corner || heading.substr(end) != unit) {
      return {};
    }
    if (number) {
      measures.push_back(*number);
    }
  }
  return measures;
}

class TableInterpreter {
 public:
  TableInterpreter(const TextTable& table, const ReadOptions& options) : table_(table), options_(options) {}

  [[nodiscard]] Scene scene() const {
    if (options_.curve && options_.layout != Layout::xyz) {
      return curve();
    }
    switch (options_.layout) {
      case Layout::matrix:
        return matrix();
      case Layout::table:
        return with_axes();
      case Layout::xyz:
        return rows_of_nodes();
      default:
        return guess();
    }
  }

 private:
  void note(std::string_view text) const { options_.notify(fmt::format("{}: {}", table_.file, text)); }

  [[nodiscard]] Array unmarked(const Array& values) const {
    if (!options_.nodata) {
      return values;
    }
    std::vector<double> numbers = values.to_vector();
    std::ranges::transform(numbers, numbers.begin(), NoData(options_.nodata));
    return Array(std::move(numbers), values.shape());
  }

  [[nodiscard]] Array grid_values(std::size_t first_row, std::size_t first_column) const {
    const std::size_t rows = table_.rows() - first_row;
    const std::size_t columns = table_.width() - first_column;
    if (rows < 2 || columns < 2) {
      table_.fail(
          fmt::format("a grid needs 2 rows and 2 columns of values, but it has {} and {}; for a curve, "
                      "use --scheme cubic-curve",
                      counted(rows, "row"), counted(columns, "column")));
    }
    require_grid_memory(table_.file, static_cast<double>(rows * columns),
                        options_.nodata ? sizeof(double) : 0);
    return unmarked(table_.block(first_row, first_column));
  }

  /// Whether the first column names or numbers the rows, as R and pandas write them.
  [[nodiscard]] bool has_row_names() const {
    return table_.width() > 1 &&
           (table_.first_is_labels || (table_.has_headings && table_.columns[0].name.empty()));
  }

  [[nodiscard]] Scene matrix() const {
    table_.refuse_axis();
    Scene scene{{"values", grid_values(0, has_row_names() ? 1 : 0)}};
    if (has_row_names()) {
      note("took the first column as the rows' names");
    }
    if (table_.first_empty_row != 0) {
      note(fmt::format("skipped line {}, whose cells are all empty; write NaN for a row of missing values",
                       table_.first_empty_row));
    }
    if (table_.empty_columns != 0) {
      note(fmt::format("left out {} at the side; write NaN for a column of missing values",
                       counted(table_.empty_columns, "empty column")));
    }
    return scene;
  }

  [[nodiscard]] Scene with_axes() const {
    const bool x_in_cells = table_.axis.empty() && (!table_.has_headings || table_.corner_is_empty);
    const std::size_t first_row = x_in_cells ? 1 : 0;
    const Array values = grid_values(first_row, 1);
    Scene scene;
    if (x_in_cells || !table_.axis.empty()) {
      scene.set("x", x_in_cells ? row_after_first(table_.cells, 0) : table_.axis);
    } else if (std::vector<double> x = measures_in_headings(table_); !x.empty()) {
      scene.set("x", std::move(x));
    }
    if (table_.first_is_labels) {
      note("took the first column as the rows' names");
    } else {
      std::vector<double> y = table_.column(0).to_vector();
      y.erase(y.begin(), y.begin() + first_row);
      scene.set("y", std::move(y));
    }
    return scene.set("values", values);
  }

  [[nodiscard]] Scene rows_of_nodes() const {
    auto grid = grid_from_rows(table_, options_);
    if (const auto* why_not = std::get_if<std::string>(&grid)) {
      table_.fail(*why_not);
    }
    return std::get<Scene>(std::move(grid));
  }

  [[nodiscard]] Scene guess() const {
    if ((table_.find(kXNames) && table_.find(kYNames)) || !options_.variable.empty()) {
      return rows_of_nodes();
    }
    if (!table_.axis.empty()) {
      const bool y_in_order =
          table_.first_is_labels || table_.rows() < 2 || could_be_axis(table_.column(0).to_vector());
      if (!y_in_order || !could_be_axis(table_.axis)) {
        throw Error(fmt::format("{}; if it is the corner of a table, then {} must rise or fall throughout",
                                table_.corner_fault, y_in_order ? "x along its row" : "y below it"));
      }
      return with_axes();
    }
    if (!table_.corner_is_empty && could_be_axis(measures_in_headings(table_)) &&
        (table_.first_is_labels || could_be_axis(table_.column(0).to_vector()))) {
      note("took the headings as x and the first column as y; if it holds values, use --layout matrix");
      return with_axes();
    }
    const Array columns = table_.cells.transposed(0, 1);
    const bool x_on_top = could_be_axis(row_after_first(table_.cells, 0));
    const bool y_at_side = table_.first_is_labels || could_be_axis(row_after_first(columns, 0));
    const bool top_apart = first_row_stands_apart(table_.cells);
    const bool side_apart = first_row_stands_apart(columns);
    if (x_on_top && y_at_side && table_.corner_is_empty) {
      const bool counts_from_zero = table_.cells(0, 1) == 0 && table_.cells(1, 0) == 0;
      if (!top_apart && !side_apart && !counts_from_zero) {
        note("took the first row and column as x and y; if they are values, use --layout matrix");
      }
      return with_axes();
    }
    if (table_.width() == 3 && table_.rows() >= 3 && !has_row_names()) {
      if (auto scene = three_columns()) {
        return *std::move(scene);
      }
    }
    Scene scene = matrix();
    if (table_.corner_is_empty || (x_on_top && y_at_side && (top_apart || std::isnan(table_.cells(0, 0))))) {
      note("took the first row and column as values; if they are x and y, use --layout table");
    } else if (starts_with_nodes()) {
      note("took every column as values; if the first three are x, y, z, use --layout xyz");
    } else if (y_at_side && side_apart && !has_row_names()) {
      note("took the first column as values; if it is y, use --layout table");
    } else if (x_on_top && top_apart && !table_.has_headings) {
      note("took the first row as values; if it numbers the columns, start it with #");
    }
    return scene;
  }

  /// Whether a few more columns follow three that could be x, y and z, such as those of a colour.
  [[nodiscard]] bool starts_with_nodes() const {
    constexpr std::size_t kMostColumns = 12;
    return table_.width() > 3 && table_.width() <= std::min(kMostColumns, table_.rows()) &&
           !has_row_names() &&
           std::holds_alternative<Scene>(grid_from_rows(table_, {.notify = [](const std::string&) {}}));
  }

  /// Three columns with no telling names are rows of x, y, z if they form a grid.
  [[nodiscard]] std::optional<Scene> three_columns() const {
    const bool could_be_matrix = table_.rows() <= kMostMatrixRows;
    auto grid = grid_from_rows(table_, options_);
    if (auto* scene = std::get_if<Scene>(&grid)) {
      // Three points fill no cell.
      if (table_.rows() == 3) {
        return std::nullopt;
      }
      if (could_be_matrix || table_.has_headings) {
        note("took the three columns as x, y, z; if they are all values, use --layout matrix");
      }
      return std::move(*scene);
    }
    const std::string& why_not = std::get<std::string>(grid);
    if (!could_be_matrix) {
      table_.fail(fmt::format("as rows of x, y, z, {}; if all three columns are values, use --layout matrix",
                              why_not));
    }
    if (table_.rows() > 3) {
      note(fmt::format("took it as a matrix, since as rows of x, y, z, {}", why_not));
    }
    return std::nullopt;
  }

  [[nodiscard]] Scene curve() const {
    table_.refuse_axis();
    const std::size_t first = has_row_names() ? 1 : 0;
    const std::size_t width = table_.width() - first;
    if (width == 1 || table_.rows() == 1) {
      return {{"values", unmarked(Array(table_.block(0, first).to_vector()))}};
    }
    const bool named =
        table_.columns[first].name == "t" || table_.columns[first + 1].name.starts_with("value");
    const bool graph =
        options_.layout == Layout::automatic && width == 2 && could_be_axis(table_.column(first).to_vector());
    if (!named && !graph && options_.layout != Layout::table) {
      return {{"values", unmarked(table_.block(0, first))}};
    }
    if (graph && !named) {
      note("took the two columns as x and a value; for points of a plane curve, use --layout matrix");
    }
    return {{"x", table_.column(first)},
            {"values", unmarked(width == 2 ? table_.column(first + 1) : table_.block(0, first + 1))}};
  }

  const TextTable& table_;
  const ReadOptions& options_;
};

}  // namespace

Scene scene_from(const TextTable& table, const ReadOptions& options) {
  return TableInterpreter(table, options).scene();
}

Scene read_csv(const std::filesystem::path& path, const ReadOptions& options) {
  return scene_from(read_table(path, options.notify, options.nodata), options);
}

}  // namespace taut::io
