// Bicubic patches as Newell listed the teaset: their number, a line of 16 indices from 1 for each, the number
// of points, and a line for each point.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/parse_number.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/spline/control_net.hpp"
#include "io/spline/formats.hpp"
#include "io/text_file.hpp"

namespace taut::io {
namespace {

constexpr std::size_t kNewellIndices = 16;

/// The lines that hold anything, each as a few numbers.
class NewellFile : public TextFile {
 public:
  using TextFile::TextFile;

  /// Moves to the next line, which should have `count` numbers. False at the end.
  bool advance(std::size_t count) {
    words_.clear();
    while (const auto line = next_line()) {
      const std::string_view text = trimmed(line->substr(0, line->find('#')));
      // Commas separate the numbers, unless another separator does and they are decimal marks.
      split(text, " \t;\"");
      if (words_.size() != count ||
          std::ranges::any_of(words_, [](auto word) { return !parse_ungrouped(word); })) {
        split(text, " \t;\",");
      }
      if (!words_.empty()) {
        return true;
      }
    }
    return false;
  }

  [[nodiscard]] std::size_t width() const { return words_.size(); }
  [[nodiscard]] std::optional<double> number(std::size_t k) const { return parse_ungrouped(words_[k]); }

  /// The next line's numbers, or a failure that says `what` they should have been.
  std::vector<double> take(std::size_t count, std::string_view what) {
    if (!advance(count)) {
      fail(fmt::format("it ends where {} should be", what));
    }
    if (width() != count) {
      fail_here(fmt::format("{} needs {}, not {}", what, counted(count, "number"), width()));
    }
    std::vector<double> numbers;
    for (std::size_t k = 0; k < count; ++k) {
      const std::optional<double> value = number(k);
      if (!value) {
        fail_here(fmt::format("{} is not a number", quote(words_[k])));
      }
      numbers.push_back(*value);
    }
    return numbers;
  }

  std::size_t take_count(std::string_view what) {
    const double count = take(1, what).front();
    if (count < 1 || count != std::floor(count)) {
      fail_here(fmt::format("{} must be a whole number from 1 up, not {}", what, count));
    }
    if (count > static_cast<double>(size())) {
      fail_here(fmt::format("{} is {}, which is more than the file holds", what, count));
    }
    return static_cast<std::size_t>(count);
  }

 private:
  void split(std::string_view text, std::string_view separators) {
    words_.clear();
    for (std::size_t at = text.find_first_not_of(separators); at != std::string_view::npos;) {
      const std::size_t end = text.find_first_of(separators, at);
      words_.push_back(text.substr(at, end - at));
      at = text.find_first_not_of(separators, end);
    }
  }

  std::vector<std::string_view> words_;
};

}  // namespace

bool is_newell(const std::filesystem::path& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) {
    return false;
  }
  NewellFile file(path);
  const auto lone_number = [&] { return file.width() == 1 ? file.number(0).value_or(0) : 0; };
  const double patches = file.advance(1) ? lone_number() : 0;
  // A table may have a number for its title and 16 columns, but then it has no second count below them.
  std::size_t rows = 0;
  while (static_cast<double>(rows) <= patches + 1 && patches >= 1 && file.advance(kNewellIndices) &&
         file.width() > 3) {
    ++rows;
  }
  return rows > 0 && lone_number() >= 1 && file.advance(3) && file.width() == 3;
}

Scene read_newell(const std::filesystem::path& path, const ReadOptions& /*options*/) {
  NewellFile file(path);
  struct IndexRow {
    std::vector<double> indices;
    std::size_t line;
  };
  std::vector<IndexRow> rows;
  for (const std::size_t count = file.take_count("the number of patches"); rows.size() < count;) {
    std::vector<double> indices =
        file.take(kNewellIndices, fmt::format("patch {} of {}", rows.size() + 1, count));
    rows.push_back({std::move(indices), file.line_number()});
  }
  std::vector<ControlPoint> points;
  for (const std::size_t count = file.take_count("the number of points"); points.size() < count;) {
    const std::vector<double> at = file.take(3, fmt::format("point {} of {}", points.size() + 1, count));
    points.push_back({{at[0], at[1], at[2]}});
  }
  if (file.advance(3)) {
    file.fail_here(
        fmt::format("there is more after point {}, which the file says is its last", points.size()));
  }

  std::vector<Scene> patches;
  for (const IndexRow& row : rows) {
    ControlNet net{.x = NetAxis::bezier(3), .y = NetAxis::bezier(3)};
    for (const double index : row.indices) {
      if (index < 1 || index > static_cast<double>(points.size()) || index != std::floor(index)) {
        file.fail_at(row.line,
                     fmt::format("there is no point {}; they count from 1 to {}", index, points.size()));
      }
      net.points.push_back(points[static_cast<std::size_t>(index) - 1]);
    }
    patches.push_back(net.scene());
  }
  return Scene().set("surfaces", std::move(patches));
}

}  // namespace taut::io
