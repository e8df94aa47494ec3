#include "io/dialect.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "io/text.hpp"

namespace taut::io {
namespace {

constexpr auto npos = std::string_view::npos;

/// In order of preference, when two read a table equally well.
constexpr std::string_view delimiters = "\t;|, ";

bool has(std::string_view text, char letter) { return text.find(letter) != npos; }

std::string_view cell_ends(char delimiter) {
  return delimiter == ' ' ? " \t" : delimiters.substr(delimiters.find(delimiter), 1);
}

void skip_padding(std::string_view& text, char delimiter) {
  while (!text.empty() && (text.front() == ' ' || (text.front() == '\t' && delimiter != '\t'))) {
    text.remove_prefix(1);
  }
}

/// Removes a quoted string, in which a doubled quote stands for one, from the front of `text`.
std::string take_quoted(std::string_view& text) {
  std::string inside;
  while (text.starts_with('"')) {
    const std::size_t close = std::min(text.find('"', 1), text.size());
    inside += text.substr(1, close - 1);
    text.remove_prefix(std::min(close + 1, text.size()));
    inside += text.starts_with('"') ? "\"" : "";
  }
  return inside;
}

/// Whether a cell opens with a quote that the record does not close. An inch sign opens nothing.
bool ends_inside_quotes(std::string_view record) {
  if (!has(record, '"') || std::ranges::count(record, '"') % 2 == 0) {
    return false;
  }
  const std::size_t last = record.rfind('"');
  return last == 0 || has("\t;|,", record[last - 1]);
}

Cell make_cell(std::string_view text, DecimalMark mark, bool spaces_may_group) {
  Cell cell{std::string(trimmed(text))};
  const auto number = spaces_may_group || !has(cell.text, ' ') ? parse_number(cell.text, mark) : std::nullopt;
  if (number) {
    cell.kind = Cell::Kind::number;
    cell.value = *number;
  } else if (!cell.text.empty()) {
    cell.kind = means_missing(cell.text) ? Cell::Kind::hole : Cell::Kind::text;
  }
  return cell;
}

/// How many of the sample's digits fall in cells that are numbers, with either decimal mark.
std::size_t digits_explained(const std::vector<std::string>& sample, char delimiter) {
  // A very long record says all that it has to say in its start.
  constexpr std::size_t enough = 512;
  std::size_t digits = 0;
  for (const std::string_view record : sample) {
    const auto cells = Dialect{delimiter, DecimalMark::point}.split(record.substr(0, enough));
    const auto others = Dialect{delimiter, DecimalMark::comma}.split(record.substr(0, enough));
    for (std::size_t k = 0; cells.size() > 1 && k < cells.size(); ++k) {
      if (cells[k].kind == Cell::Kind::number || others[k].kind == Cell::Kind::number) {
        digits += std::ranges::count_if(cells[k].text, is_digit);
      }
    }
  }
  return digits;
}

char detect_delimiter(const std::vector<std::string>& sample) {
  char best = ',';
  std::size_t most = 0;
  for (const char delimiter : delimiters) {
    const bool occurs = std::ranges::any_of(sample, [=](const auto& text) { return has(text, delimiter); });
    if (const std::size_t digits = occurs ? digits_explained(sample, delimiter) : 0; digits > most) {
      best = delimiter;
      most = digits;
    }
  }
  return best;
}

/// What a table's cells say of its decimal mark.
struct MarkEvidence {
  std::optional<DecimalMark> proven;  // By the first cell that only one mark can read.
  std::string doubtful;               // The first cell such as 1,234, which both can.

  void weigh(std::string_view record, char delimiter) {
    for (const Cell& cell : Dialect{delimiter}.split(record)) {
      const auto by_point = parse_number(cell.text, DecimalMark::point);
      const auto by_comma = parse_number(cell.text, DecimalMark::comma);
      if (by_point.has_value() != by_comma.has_value()) {
        proven = by_point ? DecimalMark::point : DecimalMark::comma;
        return;
      }
      if (by_point != by_comma && doubtful.empty() && has(cell.text, ',')) {
        doubtful = cell.text;
      }
    }
  }
};

DecimalMark detect_mark(TextFile& file, const std::vector<std::string>& sample, char delimiter,
                        const Notify& notify) {
  MarkEvidence evidence;
  // From the bottom up, so that a version number in a title has the last say.
  for (auto record = sample.rbegin(); record != sample.rend() && !evidence.proven; ++record) {
    evidence.weigh(*record, delimiter);
  }
  // The first fraction may lie far down, as under a sea of zeros.
  for (Records records(file); !evidence.proven;) {
    const auto record = records.next();
    if (!record) {
      break;
    }
    if (has(*record, delimiter == ',' ? '"' : ',') && !comment_in(*record)) {
      evidence.weigh(*record, delimiter);
    }
  }
  if (evidence.proven || evidence.doubtful.empty()) {
    return evidence.proven.value_or(DecimalMark::point);
  }
  const DecimalMark mark = delimiter == ',' ? DecimalMark::point : DecimalMark::comma;
  notify(fmt::format("{}: read {} as {}, though its comma could {}", file.name(), shown(evidence.doubtful),
                     parse_number(evidence.doubtful, mark).value_or(missing),
                     mark == DecimalMark::comma ? "set thousands apart" : "be a decimal mark"));
  return mark;
}

}  // namespace

std::vector<Cell> Dialect::split(std::string_view record) const {
  const std::string_view ends = cell_ends(delimiter);
  if (const std::size_t remark = record.find(" # "); !has(record.substr(0, remark), '"')) {
    record = record.substr(0, remark);
  }
  record = delimiter == ' ' ? trimmed(record) : record;
  std::vector<Cell> cells;
  for (bool more = true; more;) {
    skip_padding(record, delimiter);
    const bool quoted = record.starts_with('"');
    std::string text = take_quoted(record);
    const std::size_t end = record.find_first_of(ends);
    text += record.substr(0, end);
    // Between commas, "5 200" is the middle of "1,5 200,5" and no number.
    cells.push_back(make_cell(text, mark, quoted || delimiter != ','));
    more = end != npos;
    record.remove_prefix(more ? end + 1 : 0);
  }
  return cells;
}

bool Dialect::split_numbers(std::string_view record, std::vector<double>& numbers) const {
  const std::size_t before = numbers.size();
  // A comma that parts cells can be a decimal mark only inside quotes.
  for (double number = 0; static_cast<char>(mark) != delimiter;) {
    skip_padding(record, delimiter);
    if (!take_number(record, mark, number)) {
      const std::string_view cell = record.substr(0, record.find_first_of(cell_ends(delimiter)));
      // An empty cell at either end may be no part of the table.
      const bool inside = numbers.size() > before && !record.empty();
      if (cell.empty() ? !inside : !means_missing(cell)) {
        break;
      }
      number = missing;
      record.remove_prefix(cell.size());
    }
    numbers.push_back(number);
    const std::size_t unpadded = record.size();
    skip_padding(record, delimiter);
    if (record.empty()) {
      return true;
    }
    if (record.front() == delimiter) {
      record.remove_prefix(1);
    } else if (delimiter != ' ' || record.size() == unpadded) {
      break;
    }
  }
  numbers.resize(before);
  return false;
}

Records::Records(TextFile& file) : file_(file) { file_.rewind(); }

std::optional<std::string_view> Records::next() {
  auto line = file_.next_line();
  while (line && (line->empty() || (!is_digit(line->front()) && trimmed(*line).empty()))) {
    line = file_.next_line();
  }
  if (!line || comment_in(*line) || !ends_inside_quotes(*line)) {
    return line;
  }
  constexpr std::size_t most_lines = 16;
  const std::size_t first = file_.line_number();
  joined_ = *line;
  while (std::ranges::count(joined_, '"') % 2 != 0) {
    line = file_.next_line();
    if (!line || file_.line_number() - first > most_lines) {
      file_.fail_at(first, "a quote is never closed");
    }
    joined_.append(" ").append(*line);
  }
  return joined_;
}

std::optional<std::string_view> comment_in(std::string_view record) {
  // A spreadsheet's error values start as comments do, but their rows must not vanish.
  constexpr std::array cells = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!", "#NUM!",
                                "#NAME?", "#NULL!",  "#,",      "#;"};
  skip_padding(record, ' ');
  if (record.starts_with("//")) {
    return record.substr(2);
  }
  const auto starts_it = [record](const char* cell) { return record.starts_with(cell); };
  if (record.starts_with('#') && std::ranges::none_of(cells, starts_it)) {
    return record.substr(1);
  }
  return std::nullopt;
}

std::vector<std::string> first_records(TextFile& file) {
  constexpr std::size_t most_records = 64;
  std::vector<std::string> sample;
  for (Records records(file); sample.size() < most_records;) {
    const auto record = records.next();
    if (!record) {
      break;
    }
    if (!comment_in(*record) && std::ranges::any_of(*record, is_digit)) {
      sample.emplace_back(*record);
    }
  }
  return sample;
}

Dialect detect_dialect(TextFile& file, const std::vector<std::string>& sample, const Notify& notify) {
  const char delimiter = detect_delimiter(sample);
  return {delimiter, detect_mark(file, sample, delimiter, notify)};
}

}  // namespace taut::io
