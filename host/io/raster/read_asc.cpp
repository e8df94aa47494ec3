// Esri's ASCII grid: a header of keys, then the rows from north to south. Values sit at the cells' centres.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "base/memory.hpp"
#include "base/missing.hpp"
#include "base/parse_number.hpp"
#include "base/text.hpp"
#include "base/words.hpp"
#include "io/raster/formats.hpp"
#include "io/raster/prj.hpp"
#include "io/raster/raster_scene.hpp"
#include "io/token_file.hpp"

namespace taut::io {
namespace {

constexpr std::array<std::string_view, 10> kHeaderKeys = {
    "ncols",     "nrows",    "xllcorner", "yllcorner", "xllcenter",
    "yllcenter", "cellsize", "dx",        "dy",        "nodata_value"};

class AscHeader {
 public:
  explicit AscHeader(TokenFile& file) : file_(file) {
    while (is_key(file.peek())) {
      read_entry();
    }
    // Each value takes a digit and a blank at the least.
    if (const std::size_t columns = count("ncols"); columns * count("nrows") > file.size() / 2) {
      file.fail(
          fmt::format("the header claims {}, which {} cannot hold", claim(), counted(file.size(), "byte")));
    }
  }

  [[nodiscard]] std::optional<double> find(const std::string& key) const {
    const auto entry = numbers_.find(key);
    return entry == numbers_.end() ? std::nullopt : std::optional(entry->second);
  }

  [[nodiscard]] std::size_t count(const std::string& key) const { return static_cast<std::size_t>(get(key)); }

  /// Whether the word is a marker that is no number, such as "*".
  [[nodiscard]] bool is_marker(std::string_view word) const { return word == marker_ || means_missing(word); }

  /// "2 rows of 3 values".
  [[nodiscard]] std::string claim() const {
    return fmt::format("{} of {}", counted(count("nrows"), "row"), counted(count("ncols"), "value"));
  }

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
    return cell_centres(centre ? *centre : get(axis + "llcorner"), size, cells, centre.has_value());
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
    if (std::ranges::find(kHeaderKeys, key) == kHeaderKeys.end()) {
      file_.fail_here(
          fmt::format("{} is no key of an Esri ASCII grid; {}", quote(key), suggestion(key, kHeaderKeys)));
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

  TokenFile& file_;
  std::map<std::string, double> numbers_;
  std::string marker_;
};

RasterFrame frame_of(const AscHeader& header, const std::filesystem::path& path) {
  RasterFrame frame{header.centres("x", header.count("ncols")),
                    header.centres("y", header.count("nrows")),
                    {},
                    read_prj(path),
                    {path}};
  std::ranges::reverse(frame.y);
  return frame;
}

/// Reads value `index` of the grid, when it is not a plain number.
double take_unusual(TokenFile& file, const AscHeader& header, std::size_t index) {
  const std::string_view word = file.take();
  if (word.empty()) {
    file.fail(fmt::format("the header claims {}, but the file ends after {}", header.claim(),
                          counted(index, "value")));
  }
  const auto number = header.is_marker(word) ? kMissing : parse_ungrouped(word);
  if (!number) {
    const std::size_t nx = header.count("ncols");
    file.fail_here(
        fmt::format("{} is not a number (row {}, column {})", quote(word), index / nx + 1, index % nx + 1));
  }
  return *number;
}

/// GRASS gives its own text grids the same extension.
bool is_of_grass(TokenFile& file) {
  const std::string first = lower_case(file.peek());
  return first.starts_with("north:") || first.starts_with("proj:");
}

}  // namespace

bool is_asc(const std::filesystem::path& path) {
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) {
    return false;
  }
  TokenFile file(path);
  const std::string first = lower_case(file.take());
  return (first == "ncols" || first == "nrows") && !file.at_line_end() && parse_ungrouped(file.peek());
}

RasterFrame read_asc_frame(const std::filesystem::path& path) {
  TokenFile file(path);
  return is_of_grass(file) ? read_gdal_frame({path}) : frame_of(AscHeader(file), path);
}

Scene read_asc(const std::filesystem::path& path, const ReadOptions& options) {
  TokenFile file(path);
  if (std::vector<std::filesystem::path> others; is_of_grass(file)) {
    return read_with_gdal({.path = path, .confined = true}, options, others);
  }
  const AscHeader header(file);
  const std::size_t nx = header.count("ncols");
  const std::size_t ny = header.count("nrows");
  const RasterFrame frame = frame_of(header, path);
  const RasterCrop crop(frame, options);
  const CellBox& box = crop.box;
  crop.require_room(file.name(), sizeof(double));

  const NoData unless_marker(header.find("nodata_value"));
  const NoData unless_option(options.nodata);
  std::vector<double> values;
  make_room(values, box.columns * box.rows, file.name());
  for (std::size_t j = 0; j < box.row + box.rows; ++j) {
    for (std::size_t i = 0; i < nx; ++i) {
      double value = 0;
      if (!file.take_plain(value)) {
        value = take_unusual(file, header, j * nx + i);
      }
      if (j >= box.row && i >= box.column && i < box.column + box.columns) {
        values.push_back(unless_option(unless_marker(value)));
      }
    }
  }
  if (box.row + box.rows == ny && !file.peek().empty()) {
    file.fail_here(fmt::format("there is more than the header's {}", header.claim()));
  }
  Scene scene = crop.scene(std::move(values));
  keep_marker(scene, header.find("nodata_value"), options);
  guess_degrees(scene, file.name(), options.notify);
  return scene;
}

}  // namespace taut::io
