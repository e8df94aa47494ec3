// Bézier patches: their number, then for each its degrees m and n, and m + 1 rows of n + 1 points.
#include <fmt/format.h>

#include "io/spline/control_net.hpp"
#include "io/spline/formats.hpp"
#include "io/token_file.hpp"

namespace taut::io {
namespace {

Scene read_patch(TokenFile& file, std::size_t number) {
  const std::string degree = fmt::format("a degree of patch {}", number);
  const std::string coordinate = fmt::format("a coordinate of patch {}", number);
  ControlNet net;
  net.y = NetAxis::bezier(file.count(degree, kHighestDegree));
  net.x = NetAxis::bezier(file.count(degree, kHighestDegree));
  net.points.resize(net.x.count() * net.y.count());
  for (ControlPoint& point : net.points) {
    for (std::size_t c = 0; c < 3; ++c) {
      // A point that continues on the next line means that a number is missing or extra, which would shift
      // all the rest.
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
  TokenFile file(path);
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
