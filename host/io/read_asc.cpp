// Esri's ASCII grid: a header of keys, then the rows from north to south. Values sit at the cells' centres.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "io/readers.hpp"
#include "io/text.hpp"
#include "io/words_file.hpp"
#include "scene/words.hpp"

namespace taut::io {
namespace {

constexpr std::array<std::string_view, 10> header_keys = {
    "ncols",     "nrows",    "xllcorner", "yllcorner", "xllcenter",
    "yllcenter", "cellsize", "dx",        "dy",        "nodata_value"};

class AscHeader {
 public:
  explicit AscHeader(WordsFile& file) : file_(file) {
    while (is_key(file.peek())) {
      read_entry();
    }
  }

  [[nodiscard]] std::optional<double> find(const std::string& key) const {
    const auto entry = numbers_.find(key);
    return entry == numbers_.end() ? std::nullopt : std::optional(entry->second);
  }

  [[nodiscard]] std::size_t count(const std::string& key) const { return static_cast<std::size_t>(get(key)); }

  /// Whether the word is a marker that is no number, such as "*".
  [[nodiscard]] bool is_marker(std::string_view word) const { return word == marker_ || means_missing(word); }

  /// The cells' centres along "x" or "y", ascending.
  [[nodiscard]] std::vector<double> centres(const std::string& axis, std::size_t cells) const {
    const double size = get(find("d" + axis) ? "d" + axis : "cellsize");
    if (size <= 0) {
      file_.fail(fmt::format("the cell size must be above 0, not {}", size));
    }
    const auto centre = find(axis + "llcenter");
    if (centre && find(axis + "llcorner")) {
      file_.fail(fmt::format("the header has both {0}llcorner and {0}llcenter", axis));
    }
    const double origin = centre ? *centre : get(axis + "llcorner");
    std::vector<double> nodes(cells);
    for (std::size_t k = 0; k < cells; ++k) {
      nodes[k] = origin + (static_cast<double>(k) + (centre ? 0 : 0.5)) * size;
    }
    return nodes;
  }

 private:
  [[nodiscard]] bool is_key(std::string_view word) const {
    const std::string lower = lower_case(word);
    return !word.empty() && lower.front() >= 'a' && lower.front() <= 'z' && !is_marker(word) &&
           !lower.starts_with("inf");
  }

  [[nodiscard]] double get(const std::string& key) const {
    const auto number = find(key);
    if (!number) {
      file_.fail(fmt::format("the header has no {}, which an Esri ASCII grid needs", key));
    }
    return *number;
  }

  void read_entry() {
    std::string key = lower_case(file_.take());
    if (key.ends_with("centre")) {
      key.replace(key.size() - 2, 2, "er");
    }
    if (std::ranges::find(header_keys, key) == header_keys.end()) {
      file_.fail_here(
          fmt::format("{} is no key of an Esri ASCII grid; {}", shown(key), suggestion(key, header_keys)));
    }
    if (file_.at_line_end() || numbers_.contains(key)) {
      file_.fail_here(fmt::format("{} {}", key, file_.at_line_end() ? "has no value" : "is given twice"));
    }
    if (key == "nodata_value" && !parse_ungrouped(file_.peek())) {
      marker_ = file_.take();
    } else if (key == "ncols" || key == "nrows") {
      numbers_[key] = static_cast<double>(file_.count(key, std::numeric_limits<int>::max()));
    } else {
      numbers_[key] = file_.number(key);
    }
  }

  WordsFile& file_;
  std::map<std::string, double> numbers_;
  std::string marker_;
};

}  // namespace

Scene read_asc(const std::filesystem::path& path, const ReadOptions& options) {
  WordsFile file(path);
  const AscHeader header(file);
  const std::size_t nx = header.count("ncols");
  const std::size_t ny = header.count("nrows");
  const std::string claim = fmt::format("{} of {}", counted(ny, "row"), counted(nx, "value"));
  // Each value takes a digit and a blank at the least.
  if (nx * ny > file.size() / 2) {
    file.fail(fmt::format("the header claims {}, which {} cannot hold", claim, counted(file.size(), "byte")));
  }
  std::vector<double> x = header.centres("x", nx);
  std::vector<double> y = header.centres("y", ny);
  std::ranges::reverse(y);

  const NoData unless_marker(header.find("nodata_value"));
  const NoData unless_option(options.nodata);
  std::vector<double> values(nx * ny);
  for (std::size_t k = 0; k < values.size(); ++k) {
    double value = 0;
    if (!file.take_plain(value)) {
      const std::string_view word = file.take();
      if (word.empty()) {
        file.fail(
            fmt::format("the header claims {}, but the file ends after {}", claim, counted(k, "value")));
      }
      const auto number = header.is_marker(word) ? missing : parse_ungrouped(word);
      if (!number) {
        file.fail_here(
            fmt::format("{} is not a number (row {}, column {})", shown(word), k / nx + 1, k % nx + 1));
      }
      value = *number;
    }
    values[k] = unless_option(unless_marker(value));
  }
  if (!file.peek().empty()) {
    file.fail_here(fmt::format("there is more than the header's {}", claim));
  }
  return {{"x", std::move(x)}, {"y", std::move(y)}, {"values", Array(std::move(values), {ny, nx})}};
}

}  // namespace taut::io
