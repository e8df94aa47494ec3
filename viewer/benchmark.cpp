// Times what the viewer does, drawing aside, each time that a slider moves: edit the scene, build the
// surface, build its proxy mesh for the colour range and the pointer, and evaluate 1024² points and normals.
#include <fmt/core.h>

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "display/vertex_sampler.hpp"
#include "document/examples.hpp"
#include "document/stopwatch.hpp"
#include "interaction/session.hpp"

namespace taut::viewer {
namespace {

constexpr std::size_t kNodes = 64;
constexpr std::size_t kSide = 1024;
constexpr unsigned kThreads = 2;
constexpr std::size_t kMoves = 200;

/// The same terrain, given as 3-D points.
Scene as_points(const Scene& heights) {
  const SceneModel model(heights);
  std::vector<double> numbers;
  for (const PointMarker& marker : point_markers(model, {})) {
    numbers.insert(numbers.end(), {marker.point.x, marker.point.y, marker.point.z});
  }
  return {{"values", Array(std::move(numbers), {kNodes, kNodes, 3})}};
}

double percentile(std::vector<double> seconds, std::size_t percent) {
  std::ranges::sort(seconds);
  return 1e3 * seconds[seconds.size() * percent / 100];
}

void time_slider(Scene scene, std::string_view scheme, std::string_view values) {
  scene.set("scheme", std::string(scheme));
  Session session(std::move(scene), {.device = Device::cpu(), .threads = kThreads});
  const auto vertices = [&] {
    return SurfaceVertices(session.model(), session.transform, Colouring::height, kSide);
  };
  std::vector<float> buffer(vertices().float_count(), 1);
  VertexSampler sampler;
  std::vector<double> builds;
  std::vector<double> totals;
  for (const double tension : linspace(1, 10, kMoves)) {
    const Stopwatch watch;
    session.drag(set_key("tension", tension));
    static_cast<void>(session.colour_range());
    builds.push_back(watch.seconds());
    sampler.fill(vertices(), buffer, session.model().run());
    totals.push_back(watch.seconds());
    if (!session.document().refusal().empty()) {
      throw Error(session.document().refusal());
    }
  }
  fmt::print("{:<14} {:<8} {:>7.1f} {:>7.1f} {:>7.1f} {:>16.1f}\n", scheme, values, percentile(totals, 0),
             percentile(totals, 50), percentile(totals, 95), percentile(builds, 50));
}

}  // namespace
}  // namespace taut::viewer

int main() {
  using namespace taut::viewer;
  fmt::print("A tension change on {0} x {0} nodes, to {1} x {1} points and normals on {2} threads, in ms:\n",
             kNodes, kSide, kThreads);
  fmt::print("{:<14} {:<8} {:>7} {:>7} {:>7} {:>16}\n", "scheme", "values", "least", "median", "95%",
             "before sampling");
  for (const taut::Scheme& scheme : taut::schemes()) {
    if (!scheme.curve && scheme.find("tension") != nullptr) {
      time_slider(caldera(kNodes), scheme.name, "heights");
      time_slider(as_points(caldera(kNodes)), scheme.name, "points");
    }
  }
}
