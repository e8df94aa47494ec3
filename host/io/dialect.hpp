// How a text table is spelled: what parts its cells, and what marks its decimals.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/numbers.hpp"
#include "io/text_file.hpp"
#include "taut/error.hpp"

namespace taut::io {

struct Cell {
  enum class Kind : std::uint8_t { empty, hole, number, text };

  std::string text;  ///< Trimmed and unquoted.
  Kind kind = Kind::empty;
  double value = missing;
};

struct Dialect {
  char delimiter = ',';  ///< A space stands for any run of blanks.
  DecimalMark mark = DecimalMark::point;

  [[nodiscard]] std::vector<Cell> split(std::string_view record) const;

  /// The fast path: appends the record's cells and gives true if all are plain numbers or holes, and
  /// otherwise leaves `numbers` as it was.
  bool split_numbers(std::string_view record, std::vector<double>& numbers) const;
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
