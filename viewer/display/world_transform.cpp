#include "display/world_transform.hpp"

#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <limits>

#include "display/ticks.hpp"
#include "taut/georeference.hpp"

namespace taut::viewer {

WorldTransform WorldTransform::fit(const SceneModel& model, const ProxyMesh& proxy_mesh) {
  glm::dvec3 low(std::numeric_limits<double>::infinity());
  glm::dvec3 high = -low;
  for (const PointGrid& grid : proxy_mesh) {
    for (const glm::dvec3 point : grid.points) {
      if (is_finite(point)) {
        low = glm::min(low, point);
        high = glm::max(high, point);
      }
    }
  }
  WorldTransform transform;
  if (!is_finite(low)) {
    return transform;
  }
  transform.origin = low / 2.0 + high / 2.0;
  transform.half_extent = high / 2.0 - low / 2.0;
  if (const Georeference georef(model.surface()); !georef.is_plain() || !georef.crs().empty()) {
    const glm::dmat2 jacobian = model.ground_jacobian();
    transform.scale = {glm::length(jacobian[0]), glm::length(jacobian[1]), 1};
  } else if (model.has_heights() && !model.is_curve()) {
    // Cells far from square mean that x and y are different quantities, as in a lookup table.
    const ModelPart& first = model.parts().front();
    const auto cell = [&](Axis axis, int spans) {
      return (first.surface().domain(axis).to - first.surface().domain(axis).from) / spans;
    };
    const double aspect = cell(Axis::x, first.last_node().x) / cell(Axis::y, first.last_node().y);
    transform.scale.y = transform.y_stretch = aspect > 4 || aspect < 0.25 ? aspect : 1;
  }
  const double radius =
      max_component(transform.half_extent * transform.scale * glm::dvec3(1, 1, model.has_heights() ? 0 : 1));
  transform.scale /= radius > 0 ? radius : 1;

  const double relief = transform.half_extent.z * transform.scale.z;
  const bool flat = transform.half_extent.z <= 1e-12 * std::abs(transform.origin.z);
  if (model.has_heights() && !flat && (relief < 0.1 || relief > 0.6)) {
    transform.exaggeration = round_step((model.is_curve() ? 0.25 : 0.17) / relief);
  }
  return transform;
}

bool WorldTransform::needs_recentring(const SceneModel& model) const {
  // The x and y of a height field never pass through f32 samples.
  const glm::dvec3 offset = glm::abs(origin * stretch());
  return (model.has_heights() ? offset.z : max_component(offset)) > 32;
}

}  // namespace taut::viewer
