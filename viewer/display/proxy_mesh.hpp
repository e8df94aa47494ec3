// A coarse copy of the model on the host, used for its bounds, for colour ranges and for picking.
#pragma once

#include <cstddef>
#include <glm/vec3.hpp>
#include <vector>

#include "document/scene_model.hpp"

namespace taut::viewer {

/// Points of one part at every pairing of a u and a v.
struct PointGrid {
  std::size_t part = 0;
  std::vector<double> us;
  std::vector<double> vs;
  std::vector<glm::dvec3> points;

  PointGrid(const SceneModel& model, std::size_t part_index, std::vector<double> u_coords,
            std::vector<double> v_coords);
};

/// One grid for each part.
using ProxyMesh = std::vector<PointGrid>;

ProxyMesh build_proxy_mesh(const SceneModel& model);

}  // namespace taut::viewer
