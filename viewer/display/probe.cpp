#include "display/probe.hpp"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>

#include "taut/georeference.hpp"

namespace taut::viewer {
namespace {

constexpr int kMostSpans = 64;

/// Leaves out the coordinate that changes least, and keeps z upright.
glm::ivec2 best_plane(const std::vector<glm::dvec3>& points) {
  glm::dvec3 travel(0);
  for (std::size_t k = 1; k < points.size(); ++k) {
    if (const glm::dvec3 step = points[k] - points[k - 1]; is_finite(step)) {
      travel += glm::abs(step);
    }
  }
  if (travel.z < std::min(travel.x, travel.y)) {
    return {0, 1};
  }
  return {travel.x >= travel.y ? 0 : 1, 2};
}

}  // namespace

std::vector<ProbeReading> readings(const SceneModel& model, const SurfaceLocation& location) {
  const ModelPart& part = model.parts()[location.part];
  const auto field = [&](Field which) {
    return part.sample({&location.uv.x, 1}, {&location.uv.y, 1}, which);
  };
  std::vector<double> where = {part.position(Axis::x, location.uv.x)};
  if (!model.is_curve()) {
    const auto [east, north] =
        Georeference(part.surface()).to_map(where[0], part.position(Axis::y, location.uv.y));
    where = {east, north};
  }
  std::vector<ProbeReading> all = {{model.has_heights() ? "Position" : "Parameter", where},
                                   {model.has_heights() ? "Height" : "Position", field(Field::value)}};
  if (model.is_curve()) {
    all.push_back({model.has_heights() ? "Slope" : "Tangent", field(Field::dx)});
    all.push_back({"Curvature", field(Field::curvature)});
  } else {
    all.push_back({"Normal", field(Field::normal)});
    all.push_back({"Gaussian", field(Field::gaussian)});
    all.push_back({"Mean", field(Field::mean)});
  }
  return all;
}

CrossSection cross_section(const SceneModel& model, const SurfaceLocation& location, Axis along) {
  const ModelPart& part = model.parts()[location.part];
  const int axis = along == Axis::y && !model.is_curve() ? 1 : 0;
  const int spans = std::min(part.last_node()[axis], kMostSpans);
  const int first =
      std::clamp(static_cast<int>(location.uv[axis]) - spans / 2, 0, part.last_node()[axis] - spans);
  const auto line = [&](double across, std::size_t count) {
    std::vector<double> coords = node_aligned_coords(spans, count);
    std::ranges::for_each(coords, [first](double& coord) { coord += first; });
    return part.isoline(axis, coords, across);
  };
  constexpr std::size_t kSamples = 513;
  const double across = location.uv[1 - axis];
  CrossSection result{line(across, kSamples), line(std::round(across), kSamples),
                      line(std::round(across), spans + 1), part.point(location.uv)};
  result.plane = model.has_heights() ? glm::ivec2(axis, 2) : best_plane(result.cut);
  return result;
}

}  // namespace taut::viewer
