#include "io/table/dialect.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <span>

#include "base/missing.hpp"
#include "base/text.hpp"
#include "base/words.hpp"

namespace taut::io {
namespace {

constexpr auto kNpos = std::string_view::npos;

/// In order of preference, when two read a table equally well.
constexpr std::string_view kDelimiters = "\t;|, ";

bool has(std::string_view text, char letter) { return text.find(letter) != kNpos; }

bool ends_cell(char letter, char delimiter) {
  return letter == delimiter || (delimiter == ' ' && letter == '\t');
}

void skip_padding(std::string_view& text, char delimiter) {
  while (!text.empty() && (text.front() == ' ' || (text.front() == '\t' && delimiter != '\t'))) {
    text.remove_prefix(1);
  }
}

/// The record without a remark at its end, or blanks that would make an empty cell there.
std::string_view cells_of(std::string_view record, char delimiter) {
  if (has(record, '#')) {
    const std::string_view before = record.substr(0, record.find(" # "));
    record = has(before, '"') ? record : before;
  }
  return delimiter == ' ' ? trimmed(record) : record;
}

/// Removes a cell from the front of the record, up to its delimiter, and gives it without its quotes.
std::string_view take_cell(std::string_view& record, char delimiter) {
  std::size_t end = 0;
  // A doubled quote, which stands for one, passes as the end of one string and the start of another.
  while (end < record.size() && record[end] == '"') {
    end = std::min(record.find('"', end + 1), record.size() - 1) + 1;
  }
  while (end < record.size() && !ends_cell(record[end], delimiter)) {
    ++end;
  }
  const std::string_view text = trimmed(record.substr(0, end));
  record.remove_prefix(end);
  const bool quoted = text.size() >= 2 && text.front() == '"' && text.back() == '"';
  return quoted ? trimmed(text.substr(1, text.size() - 2)) : text;
}

/// Calls `take` with the record from each cell on. It must remove that cell.
template <class Take>
void for_each_cell(std::string_view record, char delimiter, Take take) {
  for (record = cells_of(record, delimiter);; record.remove_prefix(1)) {
    skip_padding(record, delimiter);
    take(record);
    if (record.empty()) {
      return;
    }
  }
}

/// Whether a cell opens with a quote that the record does not close. An inch sign opens nothing.
bool ends_inside_quotes(std::string_view record) {
  if (!has(record, '"') || std::ranges::count(record, '"') % 2 == 0) {
    return false;
  }
  const std::size_t last = record.rfind('"');
  return last == 0 || has("\t;|,", record[last - 1]);
}

/// Removes a cell of any kind from the front of the record.
TableCell take_any_cell(std::string_view& record, const Dialect& dialect) {
  // Between commas, "5 200" is the middle of "1,5 200,5" and no number.
  const bool spaces_may_group = record.starts_with('"') || dialect.delimiter != ',';
  const std::string_view text = take_cell(record, dialect.delimiter);
  if (text.empty() ||
      (!is_digit(text.back()) && (means_missing(text) || parse_infinity(text) == dialect.nodata))) {
    return {text, text.empty() ? CellKind::empty : CellKind::hole};
  }
  const auto number = spaces_may_group || !has(text, ' ') ? parse_number(text, dialect.mark) : std::nullopt;
  return {text, number ? CellKind::number : CellKind::text, number.value_or(kMissing)};
}

/// How many of the sample's digits fall in cells that are numbers, with either decimal mark.
std::size_t digits_explained(const std::vector<std::string>& sample, char delimiter) {
  // The start of a long record is enough to judge by.
  constexpr std::size_t kEnough = 256;
  std::size_t digits = 0;
  CellRow row;
  for (const std::string_view record : sample) {
    Dialect{delimiter}.split(record.substr(0, kEnough), row);
    for (const TableCell& cell : row.size() > 1 ? std::span(row) : std::span<TableCell>()) {
      const bool spaced = delimiter == ',' && has(cell.text, ' ');
      if (cell.kind == CellKind::number || (!spaced && parse_number(cell.text, DecimalMark::comma))) {
        digits += std::ranges::count_if(cell.text, is_digit);
      }
    }
  }
  return digits;
}

/// Whether tabs line the columns up, as many as it takes: only taken as blanks do they give rows of one
/// width.
bool tabs_are_padding(const std::vector<std::string>& sample) {
  std::set<std::size_t> by_blanks;
  std::set<std::size_t> by_tabs;
  for (const std::string_view record : sample) {
    const CellRow row = Dialect{' '}.split(record);
    if (row.size() > 1 && is_digit(record.back()) && std::ranges::any_of(row.front().text, is_digit)) {
      by_blanks.insert(row.size());
      by_tabs.insert(std::ranges::count(record, '\t'));
    }
  }
  return by_blanks.size() == 1 && by_tabs.size() > 1;
}

char detect_delimiter(const std::vector<std::string>& sample) {
  char best = ',';
  std::size_t most = 0;
  for (const char delimiter : kDelimiters) {
    const bool occurs = std::ranges::any_of(sample, [=](const auto& text) { return has(text, delimiter); });
    if (const std::size_t digits = occurs ? digits_explained(sample, delimiter) : 0; digits > most) {
      best = delimiter;
      most = digits;
    }
  }
  return best == '\t' && tabs_are_padding(sample) ? ' ' : best;
}

/// Whether a number's only mark could be a decimal one or set thousands apart, as in 1,234.
bool reads_both_ways(std::string_view text) {
  text.remove_prefix(text.starts_with('-') ? 1 : 0);
  return text.size() >= 5 && text.size() <= 7 && text.front() != '0' && has(",.", text.end()[-4]) &&
         std::ranges::count_if(text, is_digit) + 1 == std::ssize(text);
}

/// The evidence in a table's cells for its decimal mark.
struct MarkEvidence {
  std::optional<DecimalMark> proven;  // By the first cell that only one mark can read.
  std::string doubtful;               // The first that both can.

  void weigh(std::string_view record, char delimiter) {
    for_each_cell(record, delimiter, [&](std::string_view& rest) {
      const std::string_view text = take_cell(rest, delimiter);
      if (reads_both_ways(text)) {
        // A point is the usual mark, but semicolons as delimiters suggest a locale with decimal commas.
        if (doubtful.empty() && (has(text, ',') || delimiter == ';')) {
          doubtful = text;
        }
      } else if (!proven && !std::ranges::all_of(text, is_digit)) {
        const bool by_point = parse_number(text, DecimalMark::point).has_value();
        if (by_point != parse_number(text, DecimalMark::comma).has_value()) {
          proven = by_point ? DecimalMark::point : DecimalMark::comma;
        }
      }
    });
  }
};

DecimalMark detect_mark(TextFile& file, const std::vector<std::string>& sample, char delimiter,
                        const Notify& notify) {
  MarkEvidence evidence;
  // From the bottom up, so that a version number in a title counts only if nothing else decides.
  for (auto record = sample.rbegin(); record != sample.rend() && !evidence.proven; ++record) {
    evidence.weigh(*record, delimiter);
  }
  // The first fraction may be far down, as after many rows of zeros.
  for (RecordReader records(file); !evidence.proven;) {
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
  const bool comma = has(evidence.doubtful, ',');
  const DecimalMark mark = comma && delimiter != ',' ? DecimalMark::comma : DecimalMark::point;
  notify(fmt::format(
      "{}: read {} as {}, though its {} could {}", file.name(), quote(evidence.doubtful),
      parse_number(evidence.doubtful, mark).value_or(kMissing), comma ? "comma" : "point",
      has(evidence.doubtful, static_cast<char>(mark)) ? "set thousands apart" : "be a decimal mark"));
  return mark;
}

}  // namespace

void Dialect::split(std::string_view record, CellRow& row) const {
  row.clear();
  // If commas are the delimiter, a comma can be a decimal mark only inside quotes.
  const bool bare_numbers = static_cast<char>(mark) != delimiter;
  for_each_cell(record, delimiter, [&](std::string_view& rest) {
    TableCell& cell = row.emplace_back();
    std::string_view after = rest;
    if (bare_numbers && take_number(after, mark, cell.value) &&
        (after.empty() || ends_cell(after.front(), delimiter))) {
      cell.text = {rest.data(), after.data()};
      cell.kind = CellKind::number;
      rest = after;
    } else {
      cell = take_any_cell(rest, *this);
    }
  });
}

CellRow Dialect::split(std::string_view record) const {
  CellRow row;
  split(record, row);
  return row;
}

RecordReader::RecordReader(TextFile& file) : file_(file) { file_.rewind(); }

std::optional<std::string_view> RecordReader::next() {
  auto line = file_.next_line();
  while (line && (line->empty() || (!is_digit(line->front()) && trimmed(*line).empty()))) {
    line = file_.next_line();
  }
  if (!line || comment_in(*line) || !ends_inside_quotes(*line)) {
    return line;
  }
  constexpr std::size_t kMostLines = 16;
  const std::size_t first = file_.line_number();
  joined_ = *line;
  while (std::ranges::count(joined_, '"') % 2 != 0) {
    line = file_.next_line();
    if (!line || file_.line_number() - first > kMostLines) {
      file_.fail_at(first, "a quote is never closed");
    }
    joined_.append(" ").append(*line);
  }
  return joined_;
}

std::optional<std::string_view> comment_in(std::string_view record) {
  // A spreadsheet's error values start as comments do, but their rows must not vanish.
  constexpr std::array kCells = {"#N/A",   "#DIV/0!", "#VALUE!", "#REF!", "#NUM!",
                                 "#NAME?", "#NULL!",  "#,",      "#;"};
  skip_padding(record, ' ');
  if (record.empty() || is_digit(record.front())) {
    return std::nullopt;
  }
  if (record.starts_with("//")) {
    return record.substr(2);
  }
  // A rule under the headings. With blanks and no bars, its dashes could stand for missing values.
  if (record.find_first_not_of(has(record, '|') ? "-=+:| " : "-=") == kNpos && record.find("---") != kNpos) {
    return "";
  }
  const auto starts_it = [record](const char* cell) { return record.starts_with(cell); };
  if (record.starts_with('#') && std::ranges::none_of(kCells, starts_it)) {
    return record.substr(1);
  }
  return std::nullopt;
}

std::vector<std::string> first_records(TextFile& file) {
  constexpr std::size_t kMostRecords = 256;
  // Of long records, fewer will do.
  constexpr std::size_t kLeastRecords = 8;
  constexpr std::size_t kEnoughBytes = 1U << 16U;
  std::vector<std::string> sample;
  std::size_t bytes = 0;
  for (RecordReader records(file); sample.size() < (bytes < kEnoughBytes ? kMostRecords : kLeastRecords);) {
    const auto record = records.next();
    if (!record) {
      break;
    }
    if (!comment_in(*record) && std::ranges::any_of(*record, is_digit)) {
      bytes += sample.emplace_back(*record).size();
    }
  }
  return sample;
}

Dialect detect_dialect(TextFile& file, const std::vector<std::string>& sample, const Notify& notify) {
  const char delimiter = detect_delimiter(sample);
  return {delimiter, detect_mark(file, sample, delimiter, notify)};
}

}  // namespace taut::io
