#include "display/trim_edge_table.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>

#include "taut/trim.hpp"

namespace taut::viewer {
namespace {

std::vector<glm::vec4> edges_of(const ModelPart& part) {
  // A fifth of a pixel, where the surface fills a large screen.
  constexpr double kTolerance = 1e-4;
  const auto scaled = [&](const std::array<double, 2>& corner) {
    return glm::vec2(part.domain_fraction(Axis::x, corner[0]), part.domain_fraction(Axis::y, corner[1]));
  };
  std::vector<glm::vec4> edges;
  for (const TrimLoop& loop : trim_loops(part.surface(), kTolerance)) {
    for (std::size_t k = 0; k < loop.size(); ++k) {
      edges.emplace_back(scaled(loop[k]), scaled(loop[(k + 1) % loop.size()]));
    }
  }
  return edges;
}

}  // namespace

std::vector<glm::vec4> trim_edge_table(const SceneModel& model) {
  std::vector<glm::vec4> table(model.parts().size() * kTrimBands);
  std::size_t entry = 0;
  for (const ModelPart& part : model.parts()) {
    const std::vector<glm::vec4> edges = edges_of(part);
    for (int band = 0; band < kTrimBands; ++band) {
      const std::size_t first = table.size();
      std::ranges::copy_if(edges, std::back_inserter(table), [band](glm::vec4 edge) {
        return std::max(edge.y, edge.w) * kTrimBands >= band &&
               std::min(edge.y, edge.w) * kTrimBands <= band + 1;
      });
      table[entry++] = glm::vec4(first, table.size(), is_trimmed(part.surface()) ? 0 : 1, 0);
    }
  }
  return table;
}

}  // namespace taut::viewer
