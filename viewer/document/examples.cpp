#include "document/examples.hpp"

#include <cmath>
#include <string>
#include <utility>

#include "document/numerics.hpp"
#include "embedded_examples.hpp"

namespace taut::viewer {

Scene caldera(std::size_t nodes) {
  const std::vector<double> axis = linspace(0, 1600, nodes);
  const auto bell = [](double distance, double width) {
    return std::exp(-distance * distance / (width * width));
  };
  std::vector<double> heights;
  for (const double y : axis) {
    for (const double x : axis) {
      const double from_rim = std::hypot(x - 950, y - 1000) - 270;
      const double bearing = std::atan2(y - 1000, x - 950);
      const double flank = from_rim < 0 ? 180 : 340 + 75 * std::cos(5 * bearing);
      const double cone = 370 * (1 + 0.25 * std::sin(bearing)) * bell(from_rim, flank);
      const double mesa = 130 / (1 + std::exp((std::hypot(x - 300, y - 350) - 170) / 35));
      const double hills =
          110 * bell(std::hypot(x - 1330, y - 270), 230) + 120 * bell(std::hypot(x - 150, y - 1350), 260);
      heights.push_back(std::round(10 * (5 + cone + mesa + hills)) / 10);
    }
  }
  return {{"scheme", "coons"},
          {"slopes", "smooth"},
          {"x", axis},
          {"y", axis},
          {"values", Array(std::move(heights), {nodes, nodes})}};
}

const std::vector<SceneSource>& examples() {
  static const std::vector<SceneSource> all = [] {
    std::vector<SceneSource> sources = {{"caldera", [](const Notify&) { return Input{caldera(17)}; }}};
    for (const auto& [name, json] : embedded_examples) {
      sources.push_back({std::string(name), [text = json](const Notify&) {
                           return Input{parse_value(text).scenes()->front()};
                         }});
    }
    return sources;
  }();
  return all;
}

}  // namespace taut::viewer
