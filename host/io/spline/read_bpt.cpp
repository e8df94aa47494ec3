// Bézier patches: their number, then for each its degrees m and n, and m + 1 rows of n + 1 points.
#include <fmt/format.h>

#include "base/text.hpp"
#include "io/readers.hpp"
#include "io/spline/control_net.hpp"
#include "io/spline/spline_readers.hpp"
#include "io/words_file.hpp"

namespace taut::io {
namespace {

Scene read_patch(WordsFile& file, std::size_t number) {
  const std::string degree = fmt::format("a degree of patch {}", number);
  const std::string coordinate = fmt::format("a coordinate of patch {}", number);
  ControlNet net;
  net.y = KnotRow::bezier(file.count(degree, kHighestDegree));
  net.x = KnotRow::bezier(file.count(degree, kHighestDegree));
  net.points.resize(net.x.count() * net.y.count());
  for (ControlPoint& point : net.points) {
    for (std::size_t c = 0; c < 3; ++c) {
      // A point that runs over a line's end means that a number is absent or spare, and all after it shifted.
      if (c > 0 && file.at_line_end()) {
        file.fail_here(fmt::format("a point of patch {} needs 3 coordinates", number));
      }
      point.at[c] = file.number(coordinate);
    }
  }
  return net.scene();
}

}  // namespace

Scene read_bpt(const std::filesystem::path& path, const ReadOptions& options) {
  if (is_newell(path)) {
    return read_newell(path, options);
  }
  WordsFile file(path);
  const std::size_t count = file.count("the number of patches", std::numeric_limits<int>::max());
  std::vector<Scene> patches;
  while (patches.size() < count) {
    if (file.peek().empty()) {
      file.fail(fmt::format("it claims {} patches, but ends after {}", count, patches.size()));
    }
    patches.push_back(read_patch(file, patches.size() + 1));
  }
  if (!file.peek().empty()) {
    file.fail_here(fmt::format("there is more after patch {}, which the file says is its last", count));
  }
  return Scene().set("surfaces", std::move(patches));
}

}  // namespace taut::io
