#include "io/table/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <utility>

#include "base/memory.hpp"
#include "base/missing.hpp"
#include "base/parse_number.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "core/memory/available_memory.hpp"

namespace taut::io {
namespace {

std::size_t count_of(const CellRow& row, CellKind kind) {
  return std::ranges::count(row, kind, &TableCell::kind);
}

bool names_x(const CellRow& row) {
  return std::ranges::any_of(row, [](const TableCell& cell) {
    return std::ranges::find(kXNames, name_from(cell.text)) != std::end(kXNames);
  });
}

/// Text that was meant as a number rather than as a label: "1O", "inf", or a spreadsheet's "#DIV/0!".
bool is_failed_number(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of("+-."), text.size() - 1));
  return parse_infinity(text) || (text.starts_with('#') && text.size() > 1) ||
         (is_digit(text.front()) && text.find(' ') == std::string_view::npos);
}

/// A spreadsheet's last row, which adds up the others.
bool is_total(const CellRow& row) {
  constexpr std::array<std::string_view, 4> kWords = {"total", "totals", "grand total", "sum"};
  const std::string_view label = row.front().text;
  return row.front().kind == CellKind::text &&
         std::ranges::count(kWords, lower_case(label.substr(0, label.find(':')))) > 0;
}

/// A view that starts `offset` numbers into an array, and keeps it alive.
Array part_of(const Array& whole, std::size_t offset, Array::Shape shape, Array::Strides strides) {
  return Array::view(static_cast<const double*>(whole.data()) + offset, Precision::f64, std::move(shape),
                     std::move(strides), std::make_shared<const Array>(whole));
}

/// Takes a table's records in turn: titles and headings, then rows of numbers, then perhaps remarks.
class TableReader {
 public:
  TableReader(const std::filesystem::path& path, const Notify& notify, std::optional<double> nodata)
      : file_(path), notify_(notify) {
    const std::vector<std::string> sample = first_records(file_);
    dialect_ = detect_dialect(file_, sample, notify);
    dialect_.nodata = nodata.value_or(kMissing);
    inspect_sample(sample);
  }

  TextTable read() && {
    RecordReader records(file_);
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
  void inspect_sample(const std::vector<std::string>& sample) {
    std::map<std::size_t, std::vector<CellRow>> by_width;
    std::size_t bytes = 0;
    std::size_t cells = 0;
    for (const std::string& record : sample) {
      CellRow row = dialect_.split(record);
      bytes += record.size() + 1;
      cells += row.size();
      if (count_of(row, CellKind::number) > 0) {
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
      const auto is_text = [i](const CellRow& row) { return row[i].kind == CellKind::text; };
      labels_.push_back(2 * static_cast<std::size_t>(std::ranges::count_if(rows, is_text)) > rows.size());
    }
    // The first rows may be far shorter than the rest, so only the file's size can prove that it will not
    // fit.
    constexpr double kLongestCell = 26;
    const auto size = static_cast<double>(file_.size());
    const double likely = 1.125 * size * static_cast<double>(cells) / static_cast<double>(bytes);
    require_memory(std::min(likely, size / kLongestCell) * sizeof(double), growth_);
    const double most = likely < 1e6 ? likely : kernels::available_memory() / 2 / sizeof(double);
    make_room(numbers_, static_cast<std::size_t>(std::min(likely, most)), growth_);
  }

  void take(std::string_view record) {
    dialect_.split(record, row_);
    if (const auto comment = comment_of(record)) {
      if (rows_ == 0) {
        comment_ = *comment;
      }
    } else if (std::ranges::all_of(row_,
                                   [](const TableCell& cell) { return cell.kind == CellKind::empty; })) {
      empty_line_ = file_.line_number();
    } else if (rows_ == 0) {
      if (starts_numbers(row_)) {
        begin(row_);
      } else {
        add_heading(record);
      }
    } else if (!is_prose(row_) && !is_total(row_)) {
      add_row(row_);
    } else if (remark_line_ == 0) {
      remark_line_ = file_.line_number();
    }
  }

  /// MATLAB and Fortran start comments with % and !, but "% load" may also be the corner cell of a table.
  [[nodiscard]] std::optional<std::string_view> comment_of(std::string_view record) const {
    const bool marked = record.starts_with('%') || record.starts_with('!');
    const auto is_row = [this] {
      return row_.size() > 1 && row_.size() == labels_.size() && count_of(row_, CellKind::text) == 1 &&
             count_of(row_, CellKind::number) > 0;
    };
    return marked && !is_row() ? record.substr(1) : comment_in(record);
  }

  /// Whether the row is a line of text: it has no number, and is not a labelled row of the usual width.
  [[nodiscard]] bool is_prose(const CellRow& row) const {
    return row.front().kind == CellKind::text &&
           (labels_.empty() || !labels_.front() || row.size() != labels_.size()) &&
           !is_failed_number(row.front().text) &&
           count_of(row, CellKind::number) + count_of(row, CellKind::hole) == 0;
  }

  /// A mistyped row must count as numbers, to be reported rather than skipped as a title.
  [[nodiscard]] bool starts_numbers(const CellRow& row) const {
    const bool usual_width = row.size() == labels_.size();
    const auto is_word = [&](std::size_t i) {
      return row[i].kind == CellKind::text && !(usual_width && labels_[i]);
    };
    std::size_t words = 0;
    for (std::size_t i = 0; i < row.size(); ++i) {
      words += is_word(i) ? 1 : 0;
    }
    const std::size_t values = count_of(row, CellKind::number) + count_of(row, CellKind::hole);
    const bool under_names = usual_width && heading_.size() == row.size() && names_x(heading_);
    const bool corner_word = is_word(0) && !is_failed_number(row.front().text) && !under_names;
    const bool year_or_count = row.size() == 1 && labels_.size() > 2;
    return values > 0 && !year_or_count && !corner_word && (words == 0 || (usual_width && values >= words));
  }

  [[nodiscard]] CellRow headings_in(std::string_view record) const {
    CellRow row = dialect_.split(record);
    if (dialect_.delimiter == ' ') {
      std::erase_if(row, [](const TableCell& cell) {
        return cell.text.starts_with('(') || cell.text.starts_with('[');
      });
    }
    return row;
  }

  void add_heading(std::string_view record) {
    // A row of units under the names does not replace them.
    if (!names_x(heading_) || heading_.size() != labels_.size() || names_x(headings_in(record))) {
      heading_text_ = record;
      heading_ = headings_in(heading_text_);
      heading_line_ = file_.line_number();
    }
  }

  void begin(CellRow& row) {
    // Between spaces, an empty corner leaves no trace but a short row.
    if (dialect_.delimiter == ' ' && row.size() + 1 == labels_.size() && row.size() > 1) {
      row.insert(row.begin(), TableCell{});
    }
    first_line_ = file_.line_number();
    std::ranges::transform(row, std::back_inserter(first_kinds_), &TableCell::kind);
    columns_.resize(row.size());
    empties_.resize(row.size());
    empty_line_ = 0;
    add_row(row);
  }

  [[nodiscard]] bool is_filled(std::size_t column) const { return empties_[column] < rows_; }

  void add_row(CellRow& row) {
    if (remark_line_ != 0) {
      file_.fail_at(remark_line_, "there is text between the rows of numbers; a file holds one table");
    }
    // Rows may differ in the delimiters at their ends.
    while (row.size() > columns_.size() && row.back().kind == CellKind::empty) {
      row.pop_back();
    }
    if (row.size() + 1 == columns_.size() && !is_filled(row.size())) {
      row.emplace_back();
    }
    if (row.size() != columns_.size()) {
      file_.fail_here(fmt::format("it has {}, but line {} has {}", counted(row.size(), "cell"), first_line_,
                                  columns_.size()));
    }
    make_room(numbers_, row.size(), growth_);
    for (std::size_t i = 0; i < row.size(); ++i) {
      numbers_.push_back(row[i].value);
      if (row[i].kind == CellKind::empty) {
        ++empties_[i];
      } else if (row[i].kind == CellKind::text && columns_[i].fault.empty()) {
        columns_[i].fault = not_a_number(row[i], file_.line_number(), i);
      }
    }
    first_empty_row_ = first_empty_row_ == 0 ? empty_line_ : first_empty_row_;
    ++rows_;
  }

  [[nodiscard]] std::string not_a_number(const TableCell& cell, std::size_t line, std::size_t column) const {
    const bool comma = dialect_.mark == DecimalMark::comma;
    const bool mixed = parse_number(cell.text, comma ? DecimalMark::point : DecimalMark::comma).has_value();
    return fmt::format("{}, line {}, column {}: {} is not a number{}", file_.name(), line, column + 1,
                       quote(cell.text),
                       mixed ? fmt::format(" in a file with decimal {}", comma ? "commas" : "points") : "");
  }

  /// Gives `heading_` a cell for each column, or empties it if it was a title.
  void settle_heading() {
    if (heading_.size() < columns_.size() && count_of(heading_, CellKind::number) < 2 && !names_x(heading_) &&
        names_x(headings_in(comment_))) {
      add_heading(comment_);
    }
    while (heading_.size() > columns_.size() && heading_.back().kind == CellKind::empty) {
      heading_.pop_back();
    }
    const bool last_is_empty = !is_filled(columns_.size() - 1);
    const std::size_t numbers = count_of(heading_, CellKind::number);
    if (numbers > 1 && numbers + 1 == heading_.size() && heading_.size() != columns_.size() &&
        !last_is_empty) {
      file_.fail_at(heading_line_, fmt::format("it has {} of x, but the rows below have {} after their y",
                                               counted(numbers, "value"), columns_.size() - 1));
    }
    if (heading_.size() + 1 == columns_.size() && heading_.size() > 1) {
      // Either the rows end with a delimiter, or they start with a name, as R writes them.
      if (last_is_empty || heading_.front().text == "V1" || names_x(heading_)) {
        heading_.insert(last_is_empty ? heading_.end() : heading_.begin(), TableCell{});
      }
    }
    if (heading_.size() != columns_.size() ||
        (heading_.size() > 1 && count_of(heading_, CellKind::empty) + 1 == heading_.size())) {
      heading_.clear();
    }
  }

  TextTable finish() {
    settle_heading();
    for (std::size_t i = 0; i < heading_.size(); ++i) {
      columns_[i].heading = heading_[i].text;
      columns_[i].name = name_from(heading_[i].text);
    }
    const auto is_empty = [this](std::size_t i) {
      return !is_filled(i) && (heading_.empty() || heading_[i].kind == CellKind::empty);
    };
    std::size_t begin = 0;
    std::size_t end = columns_.size();
    while (is_empty(begin)) {
      ++begin;
    }
    while (is_empty(end - 1)) {
      --end;
    }

    for (std::size_t i = begin; i < end && dialect_.delimiter == '\t'; ++i) {
      if (is_empty(i)) {
        notify_(
            fmt::format("{}: two tabs in every row make column {} a column of holes", file_.name(), i + 1));
        break;
      }
    }

    TextTable table{file_.name(), {columns_.begin() + begin, columns_.begin() + end}};
    const auto pitch = static_cast<std::ptrdiff_t>(columns_.size());
    table.cells = part_of(Array(std::move(numbers_)), begin, {rows_, end - begin}, {pitch, 1});
    table.has_headings = !heading_.empty();
    table.first_is_labels = begin < labels_.size() && labels_[begin];
    table.corner_is_empty = first_kinds_[begin] == CellKind::empty;
    table.first_empty_row = first_empty_row_;
    table.empty_columns = columns_.size() - table.width();
    if (!heading_.empty() &&
        2 * (count_of(heading_, CellKind::number) + count_of(heading_, CellKind::hole)) >= table.width()) {
      table.corner_fault = not_a_number(heading_[begin], heading_line_, begin);
      for (std::size_t i = begin + 1; i < end; ++i) {
        if (heading_[i].kind != CellKind::number) {
          throw Error(not_a_number(heading_[i], heading_line_, i));
        }
        table.axis.push_back(heading_[i].value);
      }
    }
    return table;
  }

  TextFile file_;
  const Notify& notify_;
  std::string growth_ = file_.name() + ": its numbers";  // What takes memory, for the error.
  Dialect dialect_;
  std::vector<bool> labels_;  // For each column of the usual row, whether it is mostly text.

  std::string comment_;  // The last before the numbers, where NumPy puts its headings.
  std::string heading_text_;
  CellRow heading_;  // Its cells are views into `heading_text_`.
  CellRow row_;
  std::vector<CellKind> first_kinds_;
  std::vector<TableColumn> columns_;
  std::vector<std::size_t> empties_;  // In each column.
  std::vector<double> numbers_;
  std::size_t rows_ = 0;

  // Line numbers; 0 for none.
  std::size_t heading_line_ = 0;
  std::size_t first_line_ = 0;
  std::size_t empty_line_ = 0;
  std::size_t first_empty_row_ = 0;
  std::size_t remark_line_ = 0;
};

void require_numbers(const TableColumn& column) {
  if (!column.fault.empty()) {
    throw Error(column.fault);
  }
}

}  // namespace

std::string name_from(std::string_view heading) {
  std::string name = lower_case(trimmed(heading.substr(0, heading.find_first_of("([/"))));
  std::erase(name, '\'');
  std::ranges::replace_if(
      name, [](char letter) { return letter == ' ' || letter == '-' || letter == '.'; }, '_');
  for (const std::string_view end : {"_m", "_km", "_cm", "_mm", "_um", "_ft", "_deg", "_dd", "_utm", "_pos",
                                     "_position", "_coordinate", "_coord", "coord"}) {
    name.resize(name.size() - (name.ends_with(end) && name != end ? end.size() : 0));
  }
  for (const std::string_view start : {"point_", "pos_", "coord_", "utm_"}) {
    name.erase(0, name.starts_with(start) && name != start ? start.size() : 0);
  }
  return name;
}

std::optional<std::size_t> TextTable::find(std::span<const std::string_view> names) const {
  for (const std::string_view name : names) {
    if (const auto found = std::ranges::find(columns, name, &TableColumn::name); found != columns.end()) {
      return found - columns.begin();
    }
  }
  return std::nullopt;
}

Array TextTable::block(std::size_t first_row, std::size_t first_column) const {
  std::for_each(columns.begin() + first_column, columns.end(), require_numbers);
  return part_of(cells, first_row * cells.strides()[0] + first_column,
                 {rows() - first_row, width() - first_column}, cells.strides());
}

Array TextTable::column(std::size_t index) const {
  require_numbers(columns[index]);
  return part_of(cells, index, {rows()}, {cells.strides()[0]});
}

void TextTable::refuse_axis() const {
  if (!axis.empty()) {
    throw Error(corner_fault);
  }
}

void TextTable::fail(std::string_view cause) const { throw Error(fmt::format("{}: {}", file, cause)); }

TextTable read_table(const std::filesystem::path& path, const Notify& notify, std::optional<double> nodata) {
  return TableReader(path, notify, nodata).read();
}

}  // namespace taut::io
