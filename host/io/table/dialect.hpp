// How a text table is spelled: what parts its cells, and what marks its decimals.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/numbers.hpp"
#include "io/text_file.hpp"
#include "taut/error.hpp"

namespace taut::io {

struct Cell {
  enum class Kind : std::uint8_t { empty, hole, number, text };

  std::string_view text;  ///< Its part of the record, trimmed and unquoted.
  Kind kind = Kind::empty;
  double value = kMissing;
};

using Row = std::vector<Cell>;

struct Dialect {
  char delimiter = ',';  ///< A space stands for any run of blanks.
  DecimalMark mark = DecimalMark::point;
  double nodata = kMissing;  ///< If it is infinite, a cell that spells it is a hole, and not text.

  /// Replaces the row's cells with the record's.
  void split(std::string_view record, Row& row) const;
  [[nodiscard]] Row split(std::string_view record) const;
};

/// Gives a table's records: its lines that are not blank, joined where a quoted cell holds a line break.
class Records {
 public:
  /// Starts at the file's beginning.
  explicit Records(TextFile& file);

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
