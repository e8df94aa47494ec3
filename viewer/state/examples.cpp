#include "state/examples.hpp"

#include <algorithm>
#include <cmath>

#include "embedded_examples.hpp"

namespace taut::viewer {

Scene mesas(std::size_t nodes) {
  const std::vector<double> axis = steps_between(0, 1600, nodes);
  const auto hill = [](double x, double y, double wide, double deep) {
    return std::exp(-x * x / (wide * wide) - y * y / (deep * deep));
  };
  std::vector<double> heights;
  for (const double y : axis) {
    for (const double x : axis) {
      const double land = 390 * hill(x - 1080, y - 1130, 400, 330) + 250 * hill(x - 330, y - 1080, 270, 340) +
                          190 * hill(x - 1200, y - 350, 300, 260) + 130 * hill(x - 420, y - 330, 240, 210) -
                          150 * hill(x - 1080, y - 1100, 130, 130);
      constexpr double terrace = 60;
      heights.push_back(std::round(std::lerp(land, terrace * std::round(land / terrace), 0.6)));
    }
  }
  return {
      {"scheme", "coons"}, {"x", axis}, {"y", axis}, {"values", Array(std::move(heights), {nodes, nodes})}};
}

const std::vector<Source>& examples() {
  static const std::vector<Source> all = [] {
    std::vector<Source> sources = {{"mesas", [](const Notify&) { return Input{mesas(17)}; }}};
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
