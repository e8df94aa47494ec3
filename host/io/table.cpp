#include "io/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <memory>
#include <utility>

#include "io/text.hpp"

namespace taut::io {
namespace {

using Kind = Cell::Kind;
using Row = std::vector<Cell>;

std::size_t count_of(const Row& row, Kind kind) { return std::ranges::count(row, kind, &Cell::kind); }

std::string name_from(std::string_view heading) {
  std::string name = lower_case(trimmed(heading.substr(0, heading.find_first_of("([/"))));
  for (const std::string_view unit : {"_m", " m", "_km", "_mm", "_ft", "_deg"}) {
    name.resize(name.size() - (name.ends_with(unit) ? unit.size() : 0));
  }
  return name;
}

bool names_x(const Row& row) {
  return std::ranges::any_of(row, [](const Cell& cell) {
    return std::ranges::find(x_names, name_from(cell.text)) != std::end(x_names);
  });
}

/// Text that was meant as a number rather than as a label: "1O", "inf", or a spreadsheet's "#DIV/0!".
bool is_failed_number(std::string_view text) {
  const std::string lower = lower_case(text.substr(std::min(text.find_first_not_of("+-."), text.size() - 1)));
  return lower == "inf" || lower == "infinity" || (lower.starts_with('#') && lower.size() > 1) ||
         (is_digit(lower.front()) && lower.find(' ') == std::string::npos);
}

/// A view that starts `offset` numbers into an array, and keeps it alive.
Array part_of(const Array& whole, std::size_t offset, Array::Shape shape, Array::Strides strides) {
  return Array::view(static_cast<const double*>(whole.data()) + offset, Precision::f64, std::move(shape),
                     std::move(strides), std::make_shared<const Array>(whole));
}

/// Takes a table's records in turn: titles and headings, then rows of numbers, then perhaps remarks.
class TableReader {
 public:
  TableReader(const std::filesystem::path& path, const Notify& notify) : file_(path), notify_(notify) {
    const std::vector<std::string> sample = first_records(file_);
    dialect_ = detect_dialect(file_, sample, notify);
    survey(sample);
  }

  Table read() && {
    Records records(file_);
    while (const auto record = records.next()) {
      take(*record);
    }
    if (rows_ == 0) {
      file_.fail("it holds no rows of numbers");
    }
    if (remark_line_ != 0) {
      notify_(fmt::format("{}: ignored the text from line {} on", file_.name(), remark_line_));
    }
    return finish();
  }

 private:
  /// Finds how wide the rows of numbers are and which columns hold labels, and makes room for the numbers.
  void survey(const std::vector<std::string>& sample) {
    std::map<std::size_t, std::vector<Row>> by_width;
    std::size_t bytes = 0;
    std::size_t cells = 0;
    for (const std::string& record : sample) {
      Row row = dialect_.split(record);
      bytes += record.size() + 1;
      cells += row.size();
      if (count_of(row, Kind::number) > 0) {
        by_width[row.size()].push_back(std::move(row));
      }
    }
    const auto weight = [](const auto& entry) { return entry.second.size() * entry.first; };
    const auto usual = std::ranges::max_element(by_width, {}, weight);
    if (usual == by_width.end()) {
      return;
    }
    const auto& [width, rows] = *usual;
    for (std::size_t i = 0; i < width; ++i) {
      const auto is_text = [i](const Row& row) { return row[i].kind == Kind::text; };
      labels_.push_back(2 * static_cast<std::size_t>(std::ranges::count_if(rows, is_text)) > rows.size());
    }
    numbers_.reserve(file_.size() / bytes * cells + cells);
  }

  void take(std::string_view record) {
    const std::size_t before = numbers_.size();
    if (rows_ > 0 && dialect_.split_numbers(record, numbers_)) {
      end_row(numbers_.size() - before);
      plain_rows_ = true;
    } else if (const auto comment = comment_in(record)) {
      if (rows_ == 0) {
        comment_ = *comment;
      }
    } else if (Row row = dialect_.split(record); count_of(row, Kind::empty) == row.size()) {
      empty_line_ = file_.line_number();
    } else if (rows_ > 0 && is_prose(row)) {
      remark_line_ = remark_line_ == 0 ? file_.line_number() : remark_line_;
    } else if (rows_ > 0) {
      add_row(std::move(row));
    } else if (starts_numbers(row)) {
      begin(std::move(row));
    } else {
      add_heading(std::move(row));
    }
  }

  /// Words, with no number and not a row's worth of them.
  [[nodiscard]] bool is_prose(const Row& row) const {
    const std::size_t words = count_of(row, Kind::text);
    return words > 0 && row.front().kind == Kind::text && !is_failed_number(row.front().text) &&
           count_of(row, Kind::number) + count_of(row, Kind::hole) == 0 &&
           (labels_.empty() || !labels_.front() || row.size() != labels_.size());
  }

  /// A mistyped row must count as numbers, to be reported rather than skipped as a title.
  [[nodiscard]] bool starts_numbers(const Row& row) const {
    const bool usual_width = row.size() == labels_.size();
    const auto is_word = [&](std::size_t i) {
      return row[i].kind == Kind::text && !(usual_width && labels_[i]);
    };
    std::size_t words = 0;
    for (std::size_t i = 0; i < row.size(); ++i) {
      words += is_word(i) ? 1 : 0;
    }
    const std::size_t values = count_of(row, Kind::number) + count_of(row, Kind::hole);
    const bool under_names = usual_width && heading_.size() == row.size() && names_x(heading_);
    const bool corner_word = is_word(0) && !is_failed_number(row.front().text) && !under_names;
    return values > 0 && !corner_word && (words == 0 || (usual_width && values >= words));
  }

  void add_heading(Row row) {
    if (dialect_.delimiter == ' ') {
      std::erase_if(
          row, [](const Cell& cell) { return cell.text.starts_with('(') || cell.text.starts_with('['); });
    }
    // A row of units under the names does not replace them.
    if (!names_x(heading_) || heading_.size() != labels_.size() || names_x(row)) {
      heading_ = std::move(row);
      heading_line_ = file_.line_number();
    }
  }

  void begin(Row row) {
    // Between spaces, an empty corner leaves no trace but a short row.
    if (dialect_.delimiter == ' ' && row.size() + 1 == labels_.size() && row.size() > 1) {
      row.insert(row.begin(), Cell{});
    }
    first_line_ = file_.line_number();
    first_row_ = row;
    columns_.resize(row.size());
    filled_.resize(row.size());
    empty_line_ = 0;
    add_row(std::move(row));
  }

  void add_row(Row row) {
    while (row.size() > columns_.size() && row.back().kind == Kind::empty) {
      row.pop_back();
    }
    end_row(row.size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      numbers_.push_back(row[i].value);
      filled_[i] = filled_[i] || row[i].kind != Kind::empty;
      if (row[i].kind == Kind::text && columns_[i].fault.empty()) {
        columns_[i].fault = not_a_number(row[i], file_.line_number(), i);
      }
    }
  }

  void end_row(std::size_t width) {
    if (remark_line_ != 0) {
      file_.fail_at(remark_line_, "there is text between the rows of numbers; a file holds one table");
    }
    if (width != columns_.size()) {
      file_.fail_here(
          fmt::format("it has {}, but line {} has {}", counted(width, "cell"), first_line_, columns_.size()));
    }
    first_empty_row_ = first_empty_row_ == 0 ? empty_line_ : first_empty_row_;
    ++rows_;
  }

  [[nodiscard]] std::string not_a_number(const Cell& cell, std::size_t line, std::size_t column) const {
    const bool comma = dialect_.mark == DecimalMark::comma;
    const bool mixed = parse_number(cell.text, comma ? DecimalMark::point : DecimalMark::comma).has_value();
    return fmt::format("{}, line {}, column {}: {} is not a number{}", file_.name(), line, column + 1,
                       shown(cell.text),
                       mixed ? fmt::format(" in a file with decimal {}", comma ? "commas" : "points") : "");
  }

  /// Gives `heading_` a cell for each column, or empties it if it was a title.
  void settle_heading() {
    if (heading_.empty() && names_x(dialect_.split(comment_))) {
      add_heading(dialect_.split(comment_));
    }
    while (heading_.size() > columns_.size() && heading_.back().kind == Kind::empty) {
      heading_.pop_back();
    }
    const std::size_t numbers = count_of(heading_, Kind::number);
    if (numbers > 1 && numbers + 1 == heading_.size() && heading_.size() != columns_.size() &&
        (plain_rows_ || filled_.back())) {
      file_.fail_at(heading_line_, fmt::format("it has {} of x, but the rows below have {} after their y",
                                               counted(numbers, "value"), columns_.size() - 1));
    }
    if (heading_.size() + 1 == columns_.size() && heading_.size() > 1) {
      // Either the rows end with a delimiter, or they start with a name, as R writes them.
      const bool last_is_empty = !plain_rows_ && !filled_.back();
      if (last_is_empty || heading_.front().text == "V1" || names_x(heading_)) {
        heading_.insert(last_is_empty ? heading_.end() : heading_.begin(), Cell{});
      }
    }
    if (heading_.size() != columns_.size() ||
        (heading_.size() > 1 && count_of(heading_, Kind::empty) + 1 == heading_.size())) {
      heading_.clear();
    }
  }

  Table finish() {
    settle_heading();
    for (std::size_t i = 0; i < heading_.size(); ++i) {
      columns_[i].name = name_from(heading_[i].text);
    }
    const auto is_empty = [this](std::size_t i) {
      return !plain_rows_ && !filled_[i] && (heading_.empty() || heading_[i].kind == Kind::empty);
    };
    std::size_t begin = 0;
    std::size_t end = columns_.size();
    while (is_empty(begin)) {
      ++begin;
    }
    while (is_empty(end - 1)) {
      --end;
    }

    Table table{file_.name(), {columns_.begin() + begin, columns_.begin() + end}};
    const auto pitch = static_cast<std::ptrdiff_t>(columns_.size());
    table.cells = part_of(Array(std::move(numbers_)), begin, {rows_, end - begin}, {pitch, 1});
    table.has_headings = !heading_.empty();
    table.first_is_labels = begin < labels_.size() && labels_[begin];
    table.corner_is_empty = first_row_[begin].kind == Kind::empty;
    table.first_empty_row = first_empty_row_;
    table.empty_columns = columns_.size() - table.width();
    if (!heading_.empty() &&
        2 * (count_of(heading_, Kind::number) + count_of(heading_, Kind::hole)) >= table.width()) {
      table.corner_fault = not_a_number(heading_[begin], heading_line_, begin);
      for (std::size_t i = begin + 1; i < end; ++i) {
        if (heading_[i].kind != Kind::number) {
          throw Error(not_a_number(heading_[i], heading_line_, i));
        }
        table.axis.push_back(heading_[i].value);
      }
    }
    return table;
  }

  TextFile file_;
  const Notify& notify_;
  Dialect dialect_;
  std::vector<bool> labels_;  // For each column of the usual row, whether it is mostly text.

  std::string comment_;  // The last before the numbers, where NumPy puts its headings.
  Row heading_;
  Row first_row_;
  std::vector<Column> columns_;
  std::vector<double> numbers_;
  std::size_t rows_ = 0;
  std::vector<bool> filled_;  // Whether a column has a cell that is not empty,
  bool plain_rows_ = false;   // as the outer ones have once a row takes the fast path.

  // Line numbers; 0 for none.
  std::size_t heading_line_ = 0;
  std::size_t first_line_ = 0;
  std::size_t empty_line_ = 0;
  std::size_t first_empty_row_ = 0;
  std::size_t remark_line_ = 0;
};

void require_numbers(const Column& column) {
  if (!column.fault.empty()) {
    throw Error(column.fault);
  }
}

}  // namespace

std::optional<std::size_t> Table::find(std::span<const std::string_view> names) const {
  for (const std::string_view name : names) {
    if (const auto found = std::ranges::find(columns, name, &Column::name); found != columns.end()) {
      return found - columns.begin();
    }
  }
  return std::nullopt;
}

Array Table::block(std::size_t first_row, std::size_t first_column) const {
  std::for_each(columns.begin() + first_column, columns.end(), require_numbers);
  return part_of(cells, first_row * cells.strides()[0] + first_column,
                 {rows() - first_row, width() - first_column}, cells.strides());
}

Array Table::column(std::size_t index) const {
  require_numbers(columns[index]);
  return part_of(cells, index, {rows()}, {cells.strides()[0]});
}

void Table::refuse_axis() const {
  if (!axis.empty()) {
    throw Error(corner_fault);
  }
}

void Table::fail(std::string_view cause) const { throw Error(fmt::format("{}: {}", file, cause)); }

Table read_table(const std::filesystem::path& path, const Notify& notify) {
  return TableReader(path, notify).read();
}

}  // namespace taut::io
