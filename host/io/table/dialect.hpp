// The dialect of a text table: its delimiter and its decimal mark.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/missing.hpp"
#include "base/parse_number.hpp"
#include "io/text_file.hpp"
#include "taut/error.hpp"

namespace taut::io {

enum class CellKind : std::uint8_t { empty, hole, number, text };

struct TableCell {
  std::string_view text;  ///< Its part of the record, trimmed and unquoted.
  CellKind kind = CellKind::empty;
  double value = kMissing;
};

using CellRow = std::vector<TableCell>;

struct Dialect {
  char delimiter = ',';  ///< A space stands for any run of blanks.
  DecimalMark mark = DecimalMark::point;
  double nodata = kMissing;  ///< If it is infinite, a cell that spells it is a hole, and not text.

  /// Replaces the row's cells with the record's.
  void split(std::string_view record, CellRow& row) const;
  [[nodiscard]] CellRow split(std::string_view record) const;
};

/// Gives a table's records: its lines that are not blank, joined where a quoted cell holds a line break.
class RecordReader {
 public:
  /// Starts at the file's beginning.
  explicit RecordReader(TextFile& file);

  /// Valid until the next call.
  std::optional<std::string_view> next();

 private:
  TextFile& file_;
  std::string joined_;
};

/// The text of a record that is a comment.
std::optional<std::string_view> comment_in(std::string_view record);

/// The first records that hold digits and are not comments: enough to tell how the table is built.
std::vector<std::string> first_records(TextFile& file);

/// Gives a note where the decimal mark had to be assumed.
Dialect detect_dialect(TextFile& file, const std::vector<std::string>& sample, const Notify& notify);

}  // namespace taut::io
