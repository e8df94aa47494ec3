// A text table as rows of numbers under headings, before anything is assumed of what they mean.
#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "io/table/dialect.hpp"
#include "taut/array.hpp"

namespace taut::io {

struct TableColumn {
  std::string heading;
  std::string name;   ///< The heading, normalised by `name_from`.
  std::string fault;  ///< If it holds text: the message that says where.
};

struct TextTable {
  std::string file;
  std::vector<TableColumn> columns;
  Array cells;  ///< [rows][columns]. NaN where a cell is empty, missing or text.

  bool has_headings = false;
  bool first_is_labels = false;  ///< The first column is mostly text.
  /// The headings after the first, if they are numbers and the first is a word.
  std::vector<double> axis;
  std::string corner_fault;         ///< The message for that word, should the row be values after all.
  bool corner_is_empty = false;     ///< Of `cells`.
  std::size_t first_empty_row = 0;  ///< The line of a skipped row that had delimiters alone, if any.
  std::size_t empty_columns = 0;    ///< Left out at the sides.

  [[nodiscard]] std::size_t rows() const { return cells.shape()[0]; }
  [[nodiscard]] std::size_t width() const { return columns.size(); }

  /// The first column that has one of the names.
  [[nodiscard]] std::optional<std::size_t> find(std::span<const std::string_view> names) const;
  /// A view of the cells from that row and column on. Throws if any of them is text.
  [[nodiscard]] Array block(std::size_t first_row, std::size_t first_column) const;
  /// A view of one column. Throws if it holds text.
  [[nodiscard]] Array column(std::size_t index) const;

  /// Throws `corner_fault` if there is an `axis`. In a layout with no axis headers, that row can only be
  /// values with a bad first cell.
  void refuse_axis() const;
  [[noreturn]] void fail(std::string_view cause) const;
};

/// A matrix of three columns is seldom longer, and rows of x, y, z mostly are.
inline constexpr std::size_t kMostMatrixRows = 12;

// What the columns of coordinates and values are called.
inline constexpr std::string_view kXNames[] = {"x", "lon", "long", "lng", "longitude", "easting", "east"};
inline constexpr std::string_view kYNames[] = {"y", "lat", "latitude", "northing", "north"};
inline constexpr std::string_view kZNames[] = {"z",    "value",    "height", "elevation",
                                               "elev", "altitude", "depth"};

/// A heading in lower case, without any unit or padding: "x" for "X (m)" and for "POINT_X".
std::string name_from(std::string_view heading);

TextTable read_table(const std::filesystem::path& path, const Notify& notify,
                     std::optional<double> nodata = {});

}  // namespace taut::io
