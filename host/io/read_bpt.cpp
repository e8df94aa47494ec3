// Bézier patches: their number, then for each its degrees m and n, and m + 1 rows of n + 1 points.
#include <fmt/format.h>

#include "io/readers.hpp"
#include "io/text.hpp"
#include "io/words_file.hpp"

namespace taut::io {
namespace {

constexpr std::size_t highest_degree = 25;

std::vector<double> bezier_knots(std::size_t degree) {
  std::vector<double> knots(degree + 1, 0.0);
  knots.resize(2 * (degree + 1), 1.0);
  return knots;
}

Scene read_patch(WordsFile& file, std::size_t number) {
  const std::string degree = fmt::format("a degree of patch {}", number);
  const std::string coordinate = fmt::format("a coordinate of patch {}", number);
  const std::size_t degree_y = file.count(degree, highest_degree);
  const std::size_t degree_x = file.count(degree, highest_degree);
  std::vector<double> points((degree_y + 1) * (degree_x + 1) * 3);
  for (std::size_t k = 0; k < points.size(); ++k) {
    // A point that runs over a line's end means that a number is absent or spare, and all after it shifted.
    if (k % 3 != 0 && file.at_line_end()) {
      file.fail_here(fmt::format("a point of patch {} needs 3 coordinates", number));
    }
    points[k] = file.number(coordinate);
  }
  return {{"scheme", "nurbs"},
          {"degree", std::vector{static_cast<double>(degree_x), static_cast<double>(degree_y)}},
          {"knots_x", bezier_knots(degree_x)},
          {"knots_y", bezier_knots(degree_y)},
          {"points", Array(std::move(points), {degree_y + 1, degree_x + 1, 3})}};
}

}  // namespace

Scene read_bpt(const std::filesystem::path& path, const ReadOptions& /*options*/) {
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
