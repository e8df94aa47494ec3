// Times what the viewer does, drawing aside, each time that a slider moves: edit the scene, build the
// surface, survey it for the colour range and the pointer, and evaluate 1024² points and normals.
#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "state/examples.hpp"
#include "state/sheet.hpp"
#include "state/stopwatch.hpp"

namespace taut::viewer {
namespace {

constexpr std::size_t nodes = 64;
constexpr std::size_t side = 1024;
constexpr unsigned threads = 2;
constexpr std::size_t moves = 200;

/// The same land, given as 3-D points.
Scene as_points(const Scene& heights) {
  const Model model(heights);
  std::vector<double> numbers;
  for (const Pin& pin : pins_of(model, {})) {
    numbers.insert(numbers.end(), {pin.point.x, pin.point.y, pin.point.z});
  }
  return {{"values", Array(std::move(numbers), {nodes, nodes, 3})}};
}

void time_slider(Scene scene, const char* scheme, const char* values) {
  Session session(std::move(scene.set("scheme", scheme)), {.device = Device::cpu(), .threads = threads});
  std::vector<float> buffer(Sheet(session.model(), session.stage, Colouring::height, side).floats(), 1);
  std::vector<double> times;
  for (const double tension : steps_between(1, 10, moves)) {
    const Stopwatch watch;
    session.drag(set_key("tension", tension));
    static_cast<void>(session.colour_range());
    Sheet(session.model(), session.stage, Colouring::height, side).fill(buffer, session.model().run());
    times.push_back(1e3 * watch.seconds());
    if (!session.document().refusal().empty()) {
      throw Error(session.document().refusal());
    }
  }
  std::ranges::sort(times);
  fmt::print("{:<14} {:<8} {:>7.1f} {:>7.1f} {:>7.1f}\n", scheme, values, times.front(), times[moves / 2],
             times[moves * 95 / 100]);
}

}  // namespace
}  // namespace taut::viewer

int main() {
  using namespace taut::viewer;
  fmt::print("A tension change on {0} x {0} nodes, to {1} x {1} points and normals on {2} threads, in ms:\n",
             nodes, side, threads);
  fmt::print("{:<14} {:<8} {:>7} {:>7} {:>7}\n", "scheme", "values", "least", "median", "95%");
  for (const taut::Scheme& scheme : taut::schemes()) {
    if (!scheme.curve && scheme.find("tension") != nullptr) {
      time_slider(mesas(nodes), std::string(scheme.name).c_str(), "heights");
      time_slider(as_points(mesas(nodes)), std::string(scheme.name).c_str(), "points");
    }
  }
}
